package io.tapline.design;

import java.util.ArrayList;
import java.util.List;

/**
 * A range of frequencies with a lower and an upper bound on the amplitude. The bounds move apart as the error level δ
 * grows, and at δ = 1 they equal the specification.
 *
 * <p>A transition has the upper bound of a pass band and the lower bound of a stop band. Plain Remez leaves transitions
 * unconstrained, so the gain can have large peaks there.
 */
record ToleranceBand(double from, double to, Bound lower, Bound upper) {
    /** The amplitude {@code ideal + δ·slope}. The slope is positive for an upper bound and negative for a lower one. */
    record Bound(double ideal, double slope) {
        /** The error level at which this bound would touch {@code amplitude}. */
        double levelOf(double amplitude) {
            return (amplitude - ideal) / slope;
        }

        boolean isUpper() {
            return slope > 0;
        }
    }

    // Transitions are narrowed to this multiple of the narrowest. In a much wider one, the optimal response oscillates
    // between the bounds and saves almost no taps.
    private static final double WIDEST_TRANSITION = 1.5;

    // Bands are widened to this fraction of the narrowest transition, since a single frequency could hold only one
    // reference point.
    private static final double NARROWEST_BAND = 0.002;

    /** The bands of a mask and the transitions between them, in ascending order. */
    static List<ToleranceBand> of(SpectralMask mask) {
        Bound passUpper = new Bound(1, mask.passLimit());
        Bound passLower = new Bound(1, -mask.passLimit());
        Bound stopUpper = new Bound(0, mask.stopLimit());
        Bound stopLower = new Bound(0, -mask.stopLimit());
        List<ToleranceBand> tolerances = new ArrayList<>();
        double from = 0;
        for (int i = 0; i <= mask.transitions(); i++) {
            double to = i < mask.transitions() ? mask.to(i) + extension(mask, i, i) : 0.5;
            tolerances.add(
                    mask.bands().get(i).passes()
                            ? new ToleranceBand(from, to, passLower, passUpper)
                            : new ToleranceBand(from, to, stopLower, stopUpper));
            if (i < mask.transitions()) {
                from = mask.from(i + 1) - extension(mask, i, i + 1);
                tolerances.add(new ToleranceBand(to, from, stopLower, passUpper));
            }
        }
        return tolerances;
    }

    boolean isTransition() {
        return lower.ideal() != upper.ideal();
    }

    /** How far a band is extended into a transition beside it. */
    private static double extension(SpectralMask mask, int transition, int band) {
        double narrowest = mask.narrowestTransition();
        double surplus = mask.from(transition + 1) - mask.to(transition) - WIDEST_TRANSITION * narrowest;
        double shortfall = NARROWEST_BAND * narrowest - (mask.to(band) - mask.from(band));
        return Math.max(0, Math.max(surplus / 2, shortfall));
    }
}
