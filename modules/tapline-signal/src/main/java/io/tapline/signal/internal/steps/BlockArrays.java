package io.tapline.signal.internal.steps;

/**
 * Reusable output arrays of exact lengths, which can therefore be a block's values without a copy. The last few are
 * kept, since a change of rate makes blocks of two or three lengths from blocks of one.
 */
public final class BlockArrays {
    private final double[][] kept = new double[4][0];
    private int oldest;

    public double[] of(int length) {
        for (double[] array : kept) {
            if (array.length == length) {
                return array;
            }
        }
        double[] array = new double[length];
        kept[oldest] = array;
        oldest = (oldest + 1) % kept.length;
        return array;
    }
}
