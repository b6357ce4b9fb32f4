package io.tapline.design;

import java.util.ArrayList;
import java.util.List;

/**
 * A range of frequencies with a ceiling and a floor on the amplitude, which move apart as the error level δ grows.
 * At δ = 1 they are the specification.
 *
 * <p>A transition has the ceiling of a pass band and the floor of a stop band. That bounds it, where plain Remez leaves
 * it free to peak.
 */
record ToleranceBand(double from, double to, Wall floor, Wall ceiling) {
    /** The amplitude {@code ideal + δ·slope}; the slope is positive for a ceiling and negative for a floor. */
    record Wall(double ideal, double slope) {
        /** The level at which this wall would touch {@code amplitude}. */
        double levelOf(double amplitude) {
            return (amplitude - ideal) / slope;
        }

        boolean isCeiling() {
            return slope > 0;
        }
    }

    // In a much wider transition the optimum swings from wall to wall, to save next to nothing.
    private static final double WIDEST_TRANSITION = 1.5;

    // A band of one frequency could hold only one point of the reference.
    private static final double NARROWEST_BAND = 0.002;

    /** The bands of a mask and the transitions between them, in ascending order. */
    static List<ToleranceBand> of(SpectralMask mask) {
        Wall passCeiling = new Wall(1, mask.passLimit());
        Wall passFloor = new Wall(1, -mask.passLimit());
        Wall stopCeiling = new Wall(0, mask.stopLimit());
        Wall stopFloor = new Wall(0, -mask.stopLimit());
        List<ToleranceBand> corridors = new ArrayList<>();
        double from = 0;
        for (int i = 0; i <= mask.transitions(); i++) {
            double to = i < mask.transitions() ? mask.to(i) + intrusion(mask, i, i) : 0.5;
            corridors.add(
                    mask.bands().get(i).passes()
                            ? new ToleranceBand(from, to, passFloor, passCeiling)
                            : new ToleranceBand(from, to, stopFloor, stopCeiling));
            if (i < mask.transitions()) {
                from = mask.from(i + 1) - intrusion(mask, i, i + 1);
                corridors.add(new ToleranceBand(to, from, stopFloor, passCeiling));
            }
        }
        return corridors;
    }

    boolean isTransition() {
        return floor.ideal() != ceiling.ideal();
    }

    /** How far a band is extended into a transition beside it. */
    private static double intrusion(SpectralMask mask, int transition, int band) {
        double narrowest = mask.narrowestTransition();
        double surplus = mask.from(transition + 1) - mask.to(transition) - WIDEST_TRANSITION * narrowest;
        double shortfall = NARROWEST_BAND * narrowest - (mask.to(band) - mask.from(band));
        return Math.max(0, Math.max(surplus / 2, shortfall));
    }
}
