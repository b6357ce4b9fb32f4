package io.tapline.cli.demo;

import io.tapline.signal.Sample;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A generated sensor: a signal below 35 Hz, mains hum and white noise.
 *
 * @param signal the clean value at a time in seconds
 * @param hum the hum's amplitude
 * @param noise the noise's standard deviation
 */
record DemoSensor(String name, DoubleUnaryOperator signal, double hum, double noise) {
    static final int RATE_HZ = 1000;
    static final int MAINS_HZ = 50;

    static final List<DemoSensor> ALL = List.of(
            new DemoSensor("heart", DemoSensor::heartbeat, 0.3, 0.05),
            new DemoSensor("pump", t -> tone(12, t) + 0.4 * tone(24, t), 0.8, 0.2),
            new DemoSensor("strain", t -> 20 + 2 * tone(0.5, t), 1.5, 0.4),
            new DemoSensor("tremor", t -> (1 + 0.5 * tone(0.3, t)) * tone(6, t), 0.5, 0.1));

    private static final long START_NANOS = 1_700_000_000_000_000_000L;
    private static final long PERIOD_NANOS = 1_000_000_000L / RATE_HZ;

    Sample sample(long index, RandomGenerator random) {
        long time = START_NANOS + index * PERIOD_NANOS;
        double t = seconds(time);
        return new Sample(
                name, time, signal.applyAsDouble(t) + hum * tone(MAINS_HZ, t) + noise * random.nextGaussian());
    }

    static double seconds(long timeNanos) {
        return (timeNanos - START_NANOS) / 1e9;
    }

    private static double tone(double hz, double t) {
        return Math.sin(2 * Math.PI * hz * t);
    }

    /** A pulse 72 times a minute. */
    private static double heartbeat(double t) {
        return IntStream.rangeClosed(1, 25)
                .mapToDouble(k -> 0.1 * Math.exp(-k * k / 200.0) * Math.cos(2 * Math.PI * 1.2 * k * t))
                .sum();
    }
}
