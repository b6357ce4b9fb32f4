package io.tapline.design;

import io.tapline.design.internal.KaiserWindow;
import java.util.function.IntToDoubleFunction;

/** The window method, and the two published recipes that choose its length and β by formula. */
final class WindowFormulas {
    private WindowFormulas() {}

    /** Kaiser's recipe, scaled to unit gain in the first pass band as SciPy's {@code firwin} does. */
    static CandidateDesign kaiser(SpectralMask mask) {
        int length = LengthSearch.checked(kaiserLength(mask), mask);
        double beta = KaiserWindow.beta(mask.windowAttenuationDb());
        double[] taps = windowed(ideal(mask, length, mask::middleOfTransition), beta);
        double gain = TapMath.transform(taps, unitGainFrequency(mask)).magnitude();
        for (int n = 0; n < length; n++) {
            taps[n] /= gain;
        }
        return new CandidateDesign(taps, beta, mask.measure(taps));
    }

    /** Antoniou's recipe: every transition is made as narrow as the narrowest, and starts at its pass edge. */
    static CandidateDesign antoniou(SpectralMask mask) {
        double attenuationDb = mask.windowAttenuationDb();
        double width = mask.narrowestTransition();
        double d = attenuationDb <= 21 ? 0.9222 : (attenuationDb - 7.95) / 14.36;
        int length = LengthSearch.checked(d / width + 1, mask);
        IntToDoubleFunction cutoff =
                i -> mask.bands().get(i).passes() ? mask.to(i) + width / 2 : mask.from(i + 1) - width / 2;
        double beta = KaiserWindow.beta(attenuationDb);
        double[] taps = windowed(ideal(mask, length, cutoff), beta);
        return new CandidateDesign(taps, beta, mask.measure(taps));
    }

    /** Kaiser's estimate of the length, before rounding. */
    static double kaiserLength(SpectralMask mask) {
        return (mask.windowAttenuationDb() - 8) / KaiserWindow.decibelsPerTap(mask.narrowestTransition()) + 1;
    }

    /** The central taps of the ideal brick-wall filter with these cutoffs, as differences of 2fc·sinc(2fc·n). */
    static double[] ideal(SpectralMask mask, int length, IntToDoubleFunction cutoffOfTransition) {
        int middle = length / 2;
        double[] taps = new double[length];
        taps[middle] = mask.bands().get(mask.transitions()).idealGain();
        for (int i = 0; i < mask.transitions(); i++) {
            double cutoff = cutoffOfTransition.applyAsDouble(i);
            double step = mask.bands().get(i).passes() ? 1 : -1;
            taps[middle] += step * 2 * cutoff;
            for (int n = 1; n <= middle; n++) {
                // Whole cycles are subtracted before rounding. Otherwise the outer taps of a long filter would lose
                // digits.
                double turns = Math.fma(cutoff, n, -Math.rint(cutoff * n));
                taps[middle + n] += step * Math.sin(2 * Math.PI * turns) / (Math.PI * n);
                taps[middle - n] = taps[middle + n];
            }
        }
        return taps;
    }

    static double[] windowed(double[] ideal, double beta) {
        double[] taps = KaiserWindow.of(ideal.length, beta);
        for (int n = 0; n < taps.length; n++) {
            taps[n] *= ideal[n];
        }
        return taps;
    }

    private static double unitGainFrequency(SpectralMask mask) {
        if (mask.bands().get(0).passes()) {
            return 0;
        }
        return mask.transitions() == 1 ? 0.5 : (mask.middleOfTransition(0) + mask.middleOfTransition(1)) / 2;
    }
}
