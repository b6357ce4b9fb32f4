package io.tapline.design.internal;

import io.tapline.design.FirFilter;

/** Designs the filter that turns each cosine into a sine. */
public final class HilbertFilter {
    private static final double MOST_DB = 200;

    private HilbertFilter() {}

    /** From {@code fromHz} to that far below the Nyquist frequency, the gain is within the attenuation of 1. */
    public static FirFilter design(double rateHz, double fromHz, double attenuationDb) {
        double from = fromHz / rateHz;
        if (!(from > 0 && from < 0.25)) {
            throw new ParameterException(
                    "from",
                    "from must be above 0 Hz and below half the Nyquist frequency, " + Figures.hertz(rateHz / 4)
                            + " (rate " + Figures.hertz(rateHz) + "), but is " + Figures.hertz(fromHz));
        }
        double deviation = KaiserFit.deviation(attenuationDb, MOST_DB);
        KaiserFit fit = KaiserFit.search(attenuationDb, 2 * from, "from", tried -> {
            FrequencyResponse response = FrequencyResponse.of(taps(tried));
            return Math.max(response.highest(from, 0.5 - from) - 1, 1 - response.lowest(from, 0.5 - from)) / deviation;
        });
        return FirFilter.of(rateHz, taps(fit));
    }

    private static double[] taps(KaiserFit fit) {
        return fit.antisymmetric(n -> n % 2 * 2 / (Math.PI * n));
    }
}
