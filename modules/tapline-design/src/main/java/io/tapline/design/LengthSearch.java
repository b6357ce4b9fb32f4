package io.tapline.design;

import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.Optional;
import java.util.function.IntFunction;

/** The limits on a design's length, and the search for the shortest one that meets a specification. */
final class LengthSearch {
    static final int SHORTEST = 3;

    private LengthSearch() {}

    /** Rounds an estimate up to an odd length, and throws if it is too long. */
    static int checked(double estimate, SpectralMask mask) {
        if (!(estimate <= FirFilter.MAX_LENGTH)) {
            throw tooLong(about(estimate), mask);
        }
        return odd(estimate);
    }

    static String about(double estimate) {
        return "about " + (estimate < 1e15 ? NumberText.count((long) Math.ceil(estimate)) : "10^15 or more");
    }

    static ParameterException tooLong(String needed, SpectralMask mask) {
        return new ParameterException(
                "stop",
                "this filter needs " + needed + " taps, and the limit is " + NumberText.count(FirFilter.MAX_LENGTH)
                        + ". Widen the narrowest transition ("
                        + NumberText.hertz(mask.narrowestTransition() * mask.rateHz())
                        + " at a rate of " + NumberText.hertz(mask.rateHz())
                        + "), ask for less attenuation, or decimate first and filter at the lower rate");
    }

    static int odd(double length) {
        return Math.max(SHORTEST, (int) Math.ceil(length) | 1);
    }

    /**
     * Finds a length that meets the specification while the next shorter one does not. Each miss or margin, in
     * decibels, predicts the next length to try; where that stalls, the step doubles or the bracket is halved.
     *
     * @param designer gives the best design of a length, or a shorter one that meets the specification
     * @return empty if not even {@code longest} meets it
     */
    static Optional<CandidateDesign> shortest(
            int estimate, int longest, double decibelsPerTap, IntFunction<CandidateDesign> designer) {
        Optional<CandidateDesign> best = Optional.empty();
        int misses = SHORTEST - 2;
        int meets = longest + 2;
        int length = Math.min(estimate, longest);
        for (int round = 0; meets - misses > 2; round++) {
            CandidateDesign candidate = designer.apply(length);
            if (candidate.meetsSpec()) {
                meets = candidate.taps().length;
                best = Optional.of(candidate);
            } else {
                misses = length;
            }
            double predicted = Math.abs(Decibels.ofGain(candidate.measurement().excess())) / decibelsPerTap;
            double step = Math.max(Math.min(predicted, length / 4.0), Math.scalb(2.0, round - 3));
            double next = candidate.taps().length + (candidate.meetsSpec() ? -step : step);
            boolean bracketed = best.isPresent() && misses >= SHORTEST;
            if (bracketed && (round > 3 || next <= misses - 2 || next >= meets + 2)) {
                next = (misses + meets) / 2.0;
            }
            length = Math.max(misses + 2, Math.min(odd(next), meets - 2));
        }
        return best;
    }
}
