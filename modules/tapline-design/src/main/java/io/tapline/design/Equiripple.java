package io.tapline.design;

import io.tapline.design.internal.Figures;
import io.tapline.design.internal.ParameterException;
import java.util.List;
import java.util.Optional;

/** Parks-McClellan design at the shortest length that is measured to meet a mask. */
final class Equiripple {
    // The time grows with the square of the length.
    static final int MAX_LENGTH = 8_193;

    // Taps that measure this much worse than their reference's level were spoilt by rounding.
    private static final double SPOILT = 1.2;

    private Equiripple() {}

    static CandidateDesign design(SpectralMask mask) {
        // Kaiser's estimate for equiripple filters: N = (−10·log10(δp·δs) − 13)/(14.6·b) + 1.
        double decibelsPerTap = 14.6 * mask.narrowestTransition();
        double meanDb = -Decibels.ofGain(mask.passLimit() * mask.stopLimit()) / 2;
        double estimate = (meanDb - 13) / decibelsPerTap + 1;
        if (!(estimate <= MAX_LENGTH)) {
            throw tooLong(LengthSearch.about(estimate));
        }
        List<ToleranceBand> corridors = ToleranceBand.of(mask);
        return LengthSearch.shortest(
                        LengthSearch.odd(estimate), MAX_LENGTH, decibelsPerTap, length -> upTo(mask, corridors, length))
                .orElseThrow(() -> tooLong("more"));
    }

    /** A length that is far more than enough has an optimum too fine for doubles, and then a shorter one will do. */
    private static CandidateDesign upTo(SpectralMask mask, List<ToleranceBand> corridors, int length) {
        for (int percent = 100; percent >= 20; percent -= 4) {
            int tried = Math.min(length, LengthSearch.odd(length * percent / 100.0));
            Optional<CandidateDesign> draft = ofLength(mask, corridors, tried);
            if (draft.isPresent() && (draft.get().meetsSpec() || tried == length)) {
                return draft.get();
            }
            if (draft.isPresent()) {
                break;
            }
        }
        throw new ParameterException(
                "method",
                "equiripple does not converge for this specification at " + Figures.count(length)
                        + " taps; use method kaiser");
    }

    /** Empty if the exchange neither met the mask nor showed the length to be too short. */
    private static Optional<CandidateDesign> ofLength(SpectralMask mask, List<ToleranceBand> corridors, int length) {
        RemezReference reference = new Remez(corridors, mask.dcGain(), length).solve();
        double[] taps = TapMath.withDcGain(reference.taps(), mask.dcGain());
        CandidateDesign draft = new CandidateDesign(taps, Double.NaN, mask.measure(taps));
        double excess = draft.measurement().excess();
        boolean tooShort = Double.isFinite(excess) && (reference.level() > 1 || excess < SPOILT * reference.level());
        return draft.meetsSpec() || tooShort ? Optional.of(draft) : Optional.empty();
    }

    private static ParameterException tooLong(String needed) {
        return new ParameterException(
                "method",
                "this filter needs " + needed + " taps, and the limit for equiripple is " + Figures.count(MAX_LENGTH)
                        + "; use method kaiser, whose limit is " + Figures.count(FirFilter.MAX_LENGTH));
    }
}
