package io.tapline.design;

import io.tapline.design.internal.Fft;
import io.tapline.design.internal.FrequencyResponse;
import io.tapline.design.internal.GoldenSection;
import io.tapline.design.internal.KaiserWindow;
import java.util.function.DoubleFunction;

/** Searches the length and β of a Kaiser window for the shortest filter that is measured to meet a mask. */
final class KaiserSearch {
    private static final int BETA_STEPS = 16;

    // The ripples of neighbouring edges interfere, so a length can meet the mask although a longer one misses it. These
    // limit how many shorter lengths are tried as well.
    private static final int MAX_LENGTHS_BELOW = 16;
    private static final int TAPS_SPENT_BELOW = 8_000;

    private final SpectralMask mask;
    private Fft fft = new Fft(FrequencyResponse.fftSize(LengthSearch.SHORTEST));

    private KaiserSearch(SpectralMask mask) {
        this.mask = mask;
    }

    static CandidateDesign design(SpectralMask mask) {
        KaiserSearch search = new KaiserSearch(mask);
        int estimate = LengthSearch.checked(WindowFormulas.kaiserLength(mask), mask);
        double decibelsPerTap = KaiserWindow.decibelsPerTap(mask.narrowestTransition());
        CandidateDesign best = LengthSearch.shortest(
                        estimate, FirFilter.MAX_LENGTH, decibelsPerTap, search::bestOfLength)
                .orElseThrow(() -> LengthSearch.tooLong("more", mask));
        int reach = 2 * Math.min(MAX_LENGTHS_BELOW, TAPS_SPENT_BELOW / best.taps().length);
        for (int length = best.taps().length - 4;
                length >= Math.max(LengthSearch.SHORTEST, best.taps().length - reach);
                length -= 2) {
            CandidateDesign shorter = search.bestOfLength(length);
            if (shorter.meetsSpec()) {
                best = shorter;
            }
        }
        return best;
    }

    /** Too small a β leaves high side lobes, and too large a one widens the transition: the best lies between. */
    private CandidateDesign bestOfLength(int length) {
        if (fft.size() != FrequencyResponse.fftSize(length)) {
            fft = new Fft(FrequencyResponse.fftSize(length));
        }
        double[] ideal = WindowFormulas.ideal(mask, length, mask::middleOfTransition);
        DoubleFunction<CandidateDesign> withBeta = beta -> {
            double[] taps = TapMath.withDcGain(WindowFormulas.windowed(ideal, beta), mask.dcGain());
            return new CandidateDesign(taps, beta, mask.measure(new FrequencyResponse(taps, fft)));
        };
        double expected = KaiserWindow.beta(8 + (length - 1) * KaiserWindow.decibelsPerTap(mask.narrowestTransition()));
        GoldenSection.Point best = GoldenSection.minimum(
                beta -> withBeta.apply(beta).measurement().excess(),
                Math.max(0, 0.9 * expected - 1.5),
                expected + 1.5,
                BETA_STEPS);
        return withBeta.apply(best.x());
    }
}
