package io.tapline.convolve.internal;

import java.util.Arrays;

/**
 * Convolution of one real block by an FFT that never shuffles a vector.
 *
 * <p>A block of 2n samples is a polynomial, and its product with the taps is taken modulo x<sup>2n</sup> + 1. With the
 * block's first half as real parts and its second half as imaginary parts, that is a complex product modulo
 * x<sup>n</sup> − i. {@link FftNode} and its leaves split the modulus into factors x<sup>L</sup> − ζ,
 * where L is the number of lanes.
 *
 * <p>The block is kept in arrays of equal size, called <i>leaves</i>.
 */
final class FftBlock {
    /** Padding after each leaf's values, so that neighbouring leaves do not map to the same cache sets. */
    private static final int PADDING = 40;

    /** How many complex results are checked: at least a vector, and enough that not all are free of rounding error. */
    private static final int CHECKED = 16;

    /** About 10<sup>271</sup>: far above any measurement, and far below the rounding error of a value that overflows. */
    private static final double HUGE = 0x1p900;

    /** The number of complex values in a leaf. */
    private final int half;

    /** The block in pieces of {@link #half}: the first halves of all these, then their second halves. */
    private final double[][] leaves;

    private final PolynomialRemainder polynomial;

    FftBlock(Butterflies butterflies, double[] taps, int size) {
        half = Butterflies.LEAF_VECTORS * butterflies.lanes();
        leaves = new double[size / (2 * half)][2 * half + PADDING];
        polynomial = FftNode.of(butterflies, leaves, 0.25, new double[2 * half + PADDING]);
        fill(taps, 0, taps.length);
        polynomial.keepAsTaps(1.0 / (leaves.length * Butterflies.LEAF_VECTORS));
    }

    /** The size of a block that is one leaf. */
    static int smallest(Butterflies butterflies) {
        return 2 * Butterflies.LEAF_VECTORS * butterflies.lanes();
    }

    /**
     * Convolves {@code length} inputs, followed by zeros up to the block's size. With N taps, the first N − 1 results
     * are invalid, because the end of the block wraps around into its start.
     *
     * @return false if a result may be NaN or infinite
     */
    boolean convolve(double[] input, int from, int length) {
        fill(input, from, length);
        polynomial.multiply();
        return isFarFromOverflow();
    }

    private void fill(double[] input, int from, int length) {
        for (int piece = 0; piece < 2 * leaves.length; piece++) {
            int start = Math.min(length, piece * half);
            int taken = Math.min(half, length - start);
            int at = startOf(piece);
            System.arraycopy(input, from + start, leafOf(piece), at, taken);
            Arrays.fill(leafOf(piece), at + taken, at + half, 0);
        }
    }

    /** Copies {@code count} results, {@code step} apart. */
    void copyResults(int first, int step, double[] output, int at, int count) {
        for (int done = 0; done < count; ) {
            int piece = (first + done * step) >> Integer.numberOfTrailingZeros(half);
            int skipped = (first + done * step) & (half - 1);
            int taken = Math.min(count - done, step == 1 ? half - skipped : (half - skipped - 1) / step + 1);
            gather(leafOf(piece), startOf(piece) + skipped, step, output, at + done, taken);
            done += taken;
        }
    }

    /** {@link System#arraycopy}, taking every {@code step}-th value. */
    private static void gather(double[] source, int from, int step, double[] output, int at, int count) {
        if (step == 1) {
            System.arraycopy(source, from, output, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            output[at + i] = source[from + i * step];
        }
    }

    private double[] leafOf(int piece) {
        return leaves[piece & (leaves.length - 1)];
    }

    private int startOf(int piece) {
        return piece < leaves.length ? 0 : half;
    }

    /**
     * Reads only a few results. A NaN or an overflow in the input or its spectrum reaches every vector of the result. One in
     * the last joins does not, but values of that size leave rounding errors above {@link #HUGE} all over the block.
     */
    private boolean isFarFromOverflow() {
        double sum = 0;
        for (int i = 0; i < CHECKED; i++) {
            sum += Math.abs(leaves[0][i]) + Math.abs(leaves[0][half + i]);
        }
        return sum < HUGE;
    }
}
