package io.tapline.design.internal;

import io.tapline.design.FirFilter;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Says which filters delay every frequency by the same whole samples, so that their output can be centered. */
public final class Centering {
    private Centering() {}

    /** Whether the taps are odd in number, and either symmetric or antisymmetric to within rounding. */
    public static boolean suits(FirFilter filter) {
        return filter.canBeCentered() || (filter.length() % 2 == 1 && isAntisymmetric(filter.taps()));
    }

    private static boolean isAntisymmetric(double[] taps) {
        double rounding = 1e-12 * Arrays.stream(taps).map(Math::abs).max().orElseThrow();
        return IntStream.rangeClosed(0, taps.length / 2)
                .allMatch(n -> Math.abs(taps[n] + taps[taps.length - 1 - n]) <= rounding);
    }
}
