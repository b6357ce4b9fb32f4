package io.tapline.design.internal;

import io.tapline.design.FirFilter;

/** Designs a Hilbert transformer, which shifts the phase of every frequency by 90°. */
public final class HilbertFilter {
    private static final double MAX_DB = 200;

    private HilbertFilter() {}

    /**
     * Between {@code fromHz} and (rate/2 − {@code fromHz}), the gain differs from 1 by at most 10^(−attenuationDb/20).
     */
    public static FirFilter design(double rateHz, double fromHz, double attenuationDb) {
        double from = fromHz / rateHz;
        if (!(from > 0 && from < 0.25)) {
            throw new ParameterException(
                    "from",
                    "from must be above 0 Hz and below half the Nyquist frequency, " + NumberText.hertz(rateHz / 4)
                            + " (rate " + NumberText.hertz(rateHz) + "), but is " + NumberText.hertz(fromHz));
        }
        double deviation = KaiserFit.deviation(attenuationDb, MAX_DB);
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
