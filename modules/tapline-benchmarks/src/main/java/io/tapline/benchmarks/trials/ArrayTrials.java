package io.tapline.benchmarks.trials;

import io.tapline.convolve.internal.ConvolutionKernel;
import io.tapline.convolve.internal.Kernels;
import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.Csv;
import java.util.Random;

/** The trials that need no Flink. */
final class ArrayTrials {
    private static final double WARM_UP_SECONDS = 3;

    /** Keeps the compiler from dropping a result. */
    static volatile double consumed;

    private ArrayTrials() {}

    static double[] noise(int count) {
        return new Random(count).doubles(count, -0.5, 0.5).toArray();
    }

    /** Any symmetric taps cost the same. */
    static FirFilter filter(double rateHz, int length) {
        double[] taps = noise(length);
        for (int i = 0; i < length / 2; i++) {
            taps[length - 1 - i] = taps[i];
        }
        return FirFilter.of(rateHz, taps);
    }

    static Trial kernel(int length) {
        ConvolutionKernel kernel = Kernels.best().forTaps(noise(length));
        double[] input = noise(TrialMain.KERNEL_SAMPLES + length - 1);
        double[] output = new double[TrialMain.KERNEL_SAMPLES];
        return timed(output.length, () -> kernel.convolve(input, 0, 1, output, 0, output.length));
    }

    /** JDSP's better routine. Its FFT takes a power of two, and the full result just fits one. */
    static Trial jdsp(int length) {
        double[] input = noise(TrialMain.KERNEL_SAMPLES - length + 1);
        var convolution = new com.github.psambit9791.jdsp.signal.Convolution(input, noise(length));
        Runnable direct = () -> consumed = convolution.convolve("valid")[0];
        Runnable byFft = () -> consumed = convolution.fastConvolve("valid")[0];
        return timed(input.length, rate(1, direct, 1) > rate(1, byFft, 1) ? direct : byFft);
    }

    /** Splits a typical line of a recording. One pair of quotes sends it to FastCSV. */
    static Trial csvSplit(boolean byLibrary) {
        String line = (byLibrary ? "\"pump-7\"" : "pump-7") + ",2024-03-01T12:00:00.125Z,0.4821,-12.75,1013.2";
        return timed(1000, () -> {
            try {
                for (int i = 0; i < 1000; i++) {
                    consumed = Csv.split(line, ',', 100).size();
                }
            } catch (BadRecordException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    /** At 60 dB, this transition takes a little more than {@code length} taps. */
    static Trial design(int length) {
        FilterSpec spec = FilterSpec.lowPass(1).passTo(0.1).stopFrom(0.1 + 3.6 / length);
        return timed(1, () -> consumed = spec.design().length());
    }

    static Trial timed(int units, Runnable work) {
        rate(units, work, WARM_UP_SECONDS);
        return () -> rate(units, work, TrialMain.KERNEL_SECONDS);
    }

    private static double rate(int units, Runnable work, double seconds) {
        long start = System.nanoTime();
        long done = 0;
        do {
            work.run();
            done += units;
        } while (System.nanoTime() - start < seconds * 1e9);
        return done * 1e9 / (System.nanoTime() - start);
    }
}
