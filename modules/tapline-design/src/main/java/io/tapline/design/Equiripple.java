package io.tapline.design;

import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.List;
import java.util.Optional;

/** Parks-McClellan design at the shortest length that is measured to meet a mask. */
final class Equiripple {
    // Design time grows with the square of the length.
    static final int MAX_LENGTH = 8_193;

    // If the measured error exceeds the Remez level by this factor, rounding has corrupted the taps.
    private static final double ROUNDING_ERROR_FACTOR = 1.2;

    private Equiripple() {}

    static CandidateDesign design(SpectralMask mask) {
        // Kaiser's estimate for equiripple filters: N = (−10·log10(δp·δs) − 13)/(14.6·b) + 1.
        double decibelsPerTap = 14.6 * mask.narrowestTransition();
        double meanDb = -Decibels.ofGain(mask.passLimit() * mask.stopLimit()) / 2;
        double estimate = (meanDb - 13) / decibelsPerTap + 1;
        if (!(estimate <= MAX_LENGTH)) {
            throw tooLong(LengthSearch.about(estimate));
        }
        List<ToleranceBand> tolerances = ToleranceBand.of(mask);
        return LengthSearch.shortest(
                        LengthSearch.odd(estimate),
                        MAX_LENGTH,
                        decibelsPerTap,
                        length -> upTo(mask, tolerances, length))
                .orElseThrow(() -> tooLong("more"));
    }

    /**
     * Designs at this length, or at a shorter one if that fails. A filter that is much longer than needed has an
     * optimal error too small for doubles, but then a shorter one meets the mask anyway.
     */
    private static CandidateDesign upTo(SpectralMask mask, List<ToleranceBand> tolerances, int length) {
        for (int percent = 100; percent >= 20; percent -= 4) {
            int tried = Math.min(length, LengthSearch.odd(length * percent / 100.0));
            Optional<CandidateDesign> candidate = ofLength(mask, tolerances, tried);
            if (candidate.isPresent() && (candidate.get().meetsSpec() || tried == length)) {
                return candidate.get();
            }
            if (candidate.isPresent()) {
                break;
            }
        }
        throw new ParameterException(
                "method",
                "equiripple does not converge for this specification at " + NumberText.count(length)
                        + " taps; use method kaiser");
    }

    /** Empty if the exchange neither met the mask nor showed the length to be too short. */
    private static Optional<CandidateDesign> ofLength(SpectralMask mask, List<ToleranceBand> tolerances, int length) {
        RemezReference reference = new Remez(tolerances, mask.dcGain(), length).solve();
        double[] taps = TapMath.withDcGain(reference.taps(), mask.dcGain());
        CandidateDesign candidate = new CandidateDesign(taps, Double.NaN, mask.measure(taps));
        double excess = candidate.measurement().excess();
        boolean tooShort = Double.isFinite(excess)
                && (reference.level() > 1 || excess < ROUNDING_ERROR_FACTOR * reference.level());
        return candidate.meetsSpec() || tooShort ? Optional.of(candidate) : Optional.empty();
    }

    private static ParameterException tooLong(String needed) {
        return new ParameterException(
                "method",
                "this filter needs " + needed + " taps, and the limit for equiripple is " + NumberText.count(MAX_LENGTH)
                        + "; use method kaiser, whose limit is " + NumberText.count(FirFilter.MAX_LENGTH));
    }
}
