package io.tapline.design.internal;

import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Designs the derivative of a low-pass filter. Its taps are antisymmetric, and its output is in units per second. */
public final class Differentiator {
    private static final double PASS_ERROR = 0.01;
    private static final double MAX_DB = 200;

    private Differentiator() {}

    /**
     * Up to {@code passHz}, the gain is within 1% of 2πf. From {@code stopHz} on, it is at least {@code attenuationDb}
     * below the gain at {@code passHz}.
     */
    public static FirFilter design(double rateHz, double passHz, double stopHz, double attenuationDb) {
        // Building a low-pass specification validates the edges.
        double stop = FilterSpec.lowPass(rateHz)
                        .passTo(passHz)
                        .stopFrom(stopHz)
                        .bands()
                        .get(1)
                        .fromHz()
                / rateHz;
        if (passHz == 0) {
            throw new ParameterException("pass", "pass must be above 0 Hz, where a derivative has no gain");
        }
        double pass = passHz / rateHz;
        double deviation = KaiserFit.deviation(attenuationDb, MAX_DB);
        double cutoff = (pass + stop) / 2;
        KaiserFit fit = KaiserFit.search(
                attenuationDb, stop - pass, "stop", tried -> excess(taps(tried, cutoff), pass, stop, deviation));
        return FirFilter.of(
                rateHz,
                Arrays.stream(taps(fit, cutoff)).map(tap -> tap * rateHz).toArray());
    }

    /** d/dn of sin(ωn)/(πn), scaled so that a ramp gives its slope. */
    private static double[] taps(KaiserFit fit, double cutoff) {
        double omega = 2 * Math.PI * cutoff;
        double[] taps = fit.antisymmetric(n -> (omega * Math.cos(omega * n) - Math.sin(omega * n) / n) / n);
        double slope = IntStream.range(0, taps.length)
                .mapToDouble(k -> (fit.halfLength() - k) * taps[k])
                .sum();
        return Arrays.stream(taps).map(tap -> tap / slope).toArray();
    }

    private static double excess(double[] taps, double pass, double stop, double deviation) {
        FrequencyResponse response = FrequencyResponse.of(taps);
        int points = 16 + (int) (32 * pass * taps.length);
        double passError = IntStream.rangeClosed(1, points)
                .mapToDouble(i -> pass * i / points)
                .map(frequency -> Math.abs(response.gainAt(frequency) / (2 * Math.PI * frequency) - 1))
                .max()
                .orElseThrow();
        // The 1% margin allows for a peak between two of the sampled points.
        return Math.max(
                passError / (0.99 * PASS_ERROR), response.highest(stop, 0.5) / response.gainAt(pass) / deviation);
    }
}
