package io.tapline.formats.text;

import java.util.stream.DoubleStream;

/** The powers of ten that a double holds exactly. A whole number divided by one of them is rounded as its text would be. */
public final class PowersOfTen {
    public static final int MAX_EXPONENT = 22;

    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(MAX_EXPONENT + 1).toArray();

    private PowersOfTen() {}

    /** For an exponent from 0 to {@link #MAX_EXPONENT}. */
    public static double of(int exponent) {
        return POWERS[exponent];
    }
}
