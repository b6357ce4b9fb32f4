package io.tapline.signal.internal.steps;

/** Arithmetic that stays finite for any finite input, since one infinity would spoil a step's state for ever. */
public final class FiniteMath {
    private FiniteMath() {}

    /** The nearest finite number. */
    public static double clamped(double value) {
        return Double.isInfinite(value) ? Math.copySign(Double.MAX_VALUE, value) : value;
    }

    /** The value that is {@code share} of the way from one to another. Between equal ones it is exact. */
    public static double between(double from, double to, double share) {
        double rise = to - from;
        return Double.isFinite(rise) ? from + share * rise : from * (1 - share) + to * share;
    }
}
