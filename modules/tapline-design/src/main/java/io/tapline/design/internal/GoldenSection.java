package io.tapline.design.internal;

import java.util.function.DoubleUnaryOperator;

/** Golden-section search for the minimum of a unimodal function. */
public final class GoldenSection {
    private static final double RATIO = (Math.sqrt(5) - 1) / 2;

    public record Point(double x, double value) {}

    private GoldenSection() {}

    /** Narrows {@code [from, to]} by a factor of 0.618 at each step. */
    public static Point minimum(DoubleUnaryOperator function, double from, double to, int steps) {
        // The best point so far always lies closer to `near` than to `far`, whichever of them is the lower.
        double near = from;
        double far = to;
        double x = far - RATIO * (far - near);
        Point best = new Point(x, function.applyAsDouble(x));
        for (int step = 0; step < steps; step++) {
            double probe = near + RATIO * (far - near);
            double value = function.applyAsDouble(probe);
            if (value < best.value()) {
                near = best.x();
                best = new Point(probe, value);
            } else {
                far = near;
                near = probe;
            }
        }
        return best;
    }
}
