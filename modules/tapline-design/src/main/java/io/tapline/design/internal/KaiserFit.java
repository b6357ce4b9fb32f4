package io.tapline.design.internal;

import io.tapline.design.FirFilter;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** A Kaiser window that is made longer and smoother until the filter that it gives is measured to be good enough. */
record KaiserFit(int halfLength, double beta) {
    private static final double LEAST_DB = 21;
    private static final double MOST_DB = 320;
    private static final double LEAST_STEP_DB = 0.5;

    /**
     * Finds the window.
     *
     * @param transition the width of the transition band, as a fraction of the rate
     * @param word the key to blame for a filter that is too long
     * @param excess the worst deviation of a window's filter, over the deviation that is allowed
     */
    static KaiserFit search(double attenuationDb, double transition, String word, ToDoubleFunction<KaiserFit> excess) {
        double decibels = Math.max(LEAST_DB, attenuationDb);
        while (decibels < MOST_DB) {
            double half = Math.ceil((decibels - 8) / KaiserWindow.decibelsPerTap(transition) / 2);
            if (!(2 * half < FirFilter.MAX_LENGTH)) {
                throw new ParameterException(
                        word,
                        "this " + word + " needs a filter of over " + Figures.count(FirFilter.MAX_LENGTH)
                                + " taps; raise it, ask for less attenuation, or resample to a lower rate first");
            }
            KaiserFit fit = new KaiserFit((int) half, KaiserWindow.beta(decibels));
            double found = excess.applyAsDouble(fit);
            if (found <= 1) {
                return fit;
            }
            decibels += Math.max(LEAST_STEP_DB, 10 * Math.log10(found));
        }
        throw new ParameterException("attenuation", "this attenuation is beyond double precision; ask for less");
    }

    /** The gain that an attenuation allows. */
    static double deviation(double attenuationDb, double mostDb) {
        if (!(attenuationDb > 0 && attenuationDb <= mostDb)) {
            throw new ParameterException(
                    "attenuation",
                    "attenuation must be above 0 dB and at most " + Figures.rounded(mostDb, 3) + " dB, but is "
                            + Figures.rounded(attenuationDb, 6) + " dB");
        }
        return Math.pow(10, -attenuationDb / 20);
    }

    /** The taps ideal(n) · w(n), for an ideal response that is odd: ideal(−n) = −ideal(n). */
    double[] antisymmetric(IntToDoubleFunction ideal) {
        double[] taps = KaiserWindow.of(2 * halfLength + 1, beta);
        taps[halfLength] = 0;
        for (int n = 1; n <= halfLength; n++) {
            taps[halfLength + n] *= ideal.applyAsDouble(n);
            taps[halfLength - n] = -taps[halfLength + n];
        }
        return taps;
    }
}
