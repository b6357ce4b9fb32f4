package io.tapline.design;

import io.tapline.design.internal.Fft;
import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.Arrays;

/**
 * Turns a linear-phase design into the minimum-phase filter of the same length and gain, by folding its cepstrum.
 *
 * <p>The cepstrum needs the logarithm of the gain, which does not exist at stop-band zeros. So a small constant is
 * first added to the power gain. That moves the zeros off the unit circle, and the result still has an exact spectral
 * factor of the same length. The linear-phase design is made slightly tighter to make up for the constant.
 */
final class MinimumPhase {
    static final int MAX_LENGTH = 32_769;

    private static final double LIFT = 0.2;
    private static final int OVERSAMPLING = 128;
    private static final double[] MARGINS_DB = {0.2, 0.4, 0.8, 1.6, 3.2};

    private MinimumPhase() {}

    static CandidateDesign design(SpectralMask mask, Method method) {
        // The second bound keeps the added constant from breaking a pass band that is far tighter than the stop band.
        double floor = Math.min(LIFT * mask.stopLimit(), Math.sqrt(mask.passLimit()) / 10);
        checkLength(WindowFormulas.kaiserLength(mask));
        if (method == Method.KAISER_FORMULA || method == Method.ANTONIOU) {
            CandidateDesign linear = CandidateDesign.of(mask, method);
            double[] taps = factor(linear.taps(), floor);
            return new CandidateDesign(taps, linear.beta(), mask.measure(taps));
        }
        for (double marginDb : MARGINS_DB) {
            CandidateDesign linear = CandidateDesign.of(mask.tightenedBy(marginDb), method);
            // Setting the DC gain changes the response by less than the floor, so it moves no zero out of the unit
            // circle (Rouché's theorem).
            double[] taps = TapMath.withDcGain(factor(linear.taps(), floor), mask.dcGain());
            CandidateDesign candidate = new CandidateDesign(taps, linear.beta(), mask.measure(taps));
            if (candidate.meetsSpec()) {
                return candidate;
            }
        }
        throw new ParameterException(
                "phase",
                "no minimum-phase filter was found that meets this specification; "
                        + "ask for less attenuation or more ripple, or use phase linear");
    }

    /** The minimum-phase taps whose power gain is that of {@code taps} plus {@code floor}². */
    private static double[] factor(double[] taps, double floor) {
        checkLength(taps.length);
        Fft fft = new Fft(Fft.sizeFor(OVERSAMPLING * Math.max(256, taps.length - 1)));
        int half = fft.size() / 2;
        Fft.Bins bins = fft.forward(Arrays.copyOf(taps, fft.size()));
        for (int k = 0; k <= half; k++) {
            bins.real()[k] = Math.log(bins.power(k) + floor * floor) / 2;
            bins.imaginary()[k] = 0;
        }
        double[] cepstrum = fft.inverse(bins);
        for (int n = 1; n < half; n++) {
            cepstrum[n] *= 2;
            cepstrum[half + n] = 0;
        }
        bins = fft.forward(cepstrum);
        for (int k = 0; k <= half; k++) {
            double gain = Math.exp(bins.real()[k]);
            double angle = bins.imaginary()[k];
            bins.real()[k] = gain * Math.cos(angle);
            bins.imaginary()[k] = gain * Math.sin(angle);
        }
        return Arrays.copyOf(fft.inverse(bins), taps.length);
    }

    private static void checkLength(double length) {
        if (!(length <= MAX_LENGTH)) {
            throw new ParameterException(
                    "phase",
                    "this filter needs " + LengthSearch.about(length) + " taps, and the limit for minimum phase is "
                            + NumberText.count(MAX_LENGTH) + ". Widen the narrowest transition, or use phase linear");
        }
    }
}
