package io.tapline.design.internal;

import io.tapline.design.FirFilter;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * The length and β of a Kaiser window, found by raising both until the resulting filter is measured to be good enough.
 */
record KaiserFit(int halfLength, double beta) {
    private static final double MIN_DB = 21;
    private static final double MAX_DB = 320;
    private static final double MIN_STEP_DB = 0.5;

    /**
     * Finds the window.
     *
     * @param transition the width of the transition band, as a fraction of the rate
     * @param parameter the parameter that the error names if the filter would be too long
     * @param excess the worst deviation of a window's filter, divided by the deviation that is allowed
     */
    static KaiserFit search(
            double attenuationDb, double transition, String parameter, ToDoubleFunction<KaiserFit> excess) {
        Supplier<ParameterException> tooLong = () -> new ParameterException(
                parameter,
                "this " + parameter + " needs a filter of over " + NumberText.count(FirFilter.MAX_LENGTH)
                        + " taps; raise it, ask for less attenuation, or resample to a lower rate first");
        return search(attenuationDb, transition, tooLong, excess);
    }

    /** Finds the window, and throws the caller's own error if the filter would be too long. */
    static KaiserFit search(
            double attenuationDb,
            double transition,
            Supplier<ParameterException> tooLong,
            ToDoubleFunction<KaiserFit> excess) {
        double decibels = Math.max(MIN_DB, attenuationDb);
        while (decibels < MAX_DB) {
            double half = Math.ceil((decibels - 8) / KaiserWindow.decibelsPerTap(transition) / 2);
            if (!(2 * half < FirFilter.MAX_LENGTH)) {
                throw tooLong.get();
            }
            KaiserFit fit = new KaiserFit((int) half, KaiserWindow.beta(decibels));
            double found = excess.applyAsDouble(fit);
            if (found <= 1) {
                return fit;
            }
            decibels += Math.max(MIN_STEP_DB, 10 * Math.log10(found));
        }
        throw new ParameterException("attenuation", "this attenuation is beyond double precision; ask for less");
    }

    /** Validates an attenuation, and converts it to the largest gain that it allows. */
    static double deviation(double attenuationDb, double maxDb) {
        if (!(attenuationDb > 0 && attenuationDb <= maxDb)) {
            throw new ParameterException(
                    "attenuation",
                    "attenuation must be above 0 dB and at most " + NumberText.rounded(maxDb, 3) + " dB, but is "
                            + NumberText.rounded(attenuationDb, 6) + " dB");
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
