package io.tapline.cli.demo;

import io.tapline.signal.Sample;
import java.util.List;

/**
 * What a sensor's samples hold besides its clean signal, both as root mean square.
 *
 * @param hum the part at the mains frequency
 * @param noise the rest
 */
record NoiseLevels(double hum, double noise) {
    static NoiseLevels of(DemoSensor sensor, List<Sample> samples) {
        int count = samples.size();
        double[] error = new double[count];
        double[] phase = new double[count];
        double cosine = 0;
        double sine = 0;
        for (int i = 0; i < count; i++) {
            double t = DemoSensor.seconds(samples.get(i).timeNanos());
            error[i] = samples.get(i).value() - sensor.signal().applyAsDouble(t);
            phase[i] = 2 * Math.PI * DemoSensor.MAINS_HZ * t;
            // A Hann window, so that noise at other frequencies does not leak into a hum 60 dB below it.
            double weight = 2 * (1 - Math.cos(2 * Math.PI * i / count)) / count;
            cosine += weight * error[i] * Math.cos(phase[i]);
            sine += weight * error[i] * Math.sin(phase[i]);
        }
        double power = 0;
        for (int i = 0; i < count; i++) {
            double rest = error[i] - cosine * Math.cos(phase[i]) - sine * Math.sin(phase[i]);
            power += rest * rest / count;
        }
        return new NoiseLevels(Math.hypot(cosine, sine) / Math.sqrt(2), Math.sqrt(power));
    }
}
