package io.tapline.convolve.internal;

import java.util.Arrays;

/**
 * The roots of unity that the FFT multiplies by. Angles are in turns, where they are exact.
 *
 * <p>A rotation by θ is done as three shears, each one multiply-add: re += t·im, im += s·re, re += t·im, where t is
 * −tan(θ/2) and s is sin θ. With re and im exchanged, the same steps rotate back. So a twiddle is the pair t, s.
 */
final class Twiddles {
    /** The butterflies in each level of a leaf. */
    static final int BUTTERFLIES = Butterflies.LEAF_VECTORS / 4;

    private Twiddles() {}

    /** The angle of the fourth root of ζ that is nearest to 1. Rotations by its powers keep t small, and so stay precise. */
    static double fourthRoot(double turns) {
        return (turns - Math.rint(turns)) / 4;
    }

    /** The twiddles of r, r² and r³. */
    static double[] of(double turns) {
        double[] twiddles = new double[6];
        for (int power = 1; power <= 3; power++) {
            twiddles[2 * power - 2] = -Math.tan(Math.PI * power * turns);
            twiddles[2 * power - 1] = Math.sin(2 * Math.PI * power * turns);
        }
        return twiddles;
    }

    /** For one level of a leaf, counted from 0: each of the twiddles' six numbers, for all butterflies. */
    static double[] ofLevel(double leafTurns, int level) {
        double[] factors = factors(leafTurns, level);
        double[] roots = new double[6 * BUTTERFLIES];
        for (int factor = 0; factor < factors.length; factor++) {
            double[] twiddles = of(fourthRoot(factors[factor]));
            for (int i = factor; i < roots.length; i += factors.length) {
                roots[i] = twiddles[i / BUTTERFLIES];
            }
        }
        return roots;
    }

    /** The angle of ζ in each factor x<sup>m</sup> − ζ that a leaf has after some levels. */
    static double[] factors(double leafTurns, int levels) {
        if (levels == 0) {
            return new double[] {leafTurns};
        }
        double[] parents = factors(leafTurns, levels - 1);
        double[] factors = new double[4 * parents.length];
        Arrays.setAll(factors, k -> fourthRoot(parents[k / 4]) + k % 4 / 4.0);
        return factors;
    }
}
