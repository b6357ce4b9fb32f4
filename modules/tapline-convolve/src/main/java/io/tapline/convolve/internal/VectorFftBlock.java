package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.VectorFftLeaf.HALF;
import static io.tapline.convolve.internal.VectorKernels.LANES;

import java.util.Arrays;

/**
 * Convolution of one real block by an FFT that never shuffles a vector.
 *
 * <p>A block of 2n samples is a polynomial, and its product with the taps is taken modulo x<sup>2n</sup> + 1. With the
 * block's first half as real parts and its second half as imaginary parts, that is a complex product modulo
 * x<sup>n</sup> − i. {@link VectorFft} and {@link VectorFftLeaf} split the modulus into factors x<sup>L</sup> − ζ,
 * where L is the number of lanes.
 */
final class VectorFftBlock implements BlockConvolution {
    static final int SMALLEST = 2 * HALF;

    /** Padding after each leaf's values, so that neighbouring leaves do not map to the same cache sets. */
    private static final int PADDING = 40;

    /** The block in pieces of {@link VectorFftLeaf#HALF}: the first halves of all these, then their second halves. */
    private final double[][] leaves;

    private final PolynomialRemainder polynomial;

    VectorFftBlock(double[] taps, int size) {
        leaves = new double[size / SMALLEST][SMALLEST + PADDING];
        polynomial = VectorFft.of(leaves, 0.25, new double[SMALLEST + PADDING]);
        fill(taps, 0, taps.length);
        polynomial.keepAsTaps(1.0 / (leaves.length * VectorFftLeaf.VECTORS));
    }

    @Override
    public boolean convolve(double[] input, int from, int length) {
        fill(input, from, length);
        polynomial.multiply();
        return isFinite();
    }

    private void fill(double[] input, int from, int length) {
        for (int piece = 0; piece < 2 * leaves.length; piece++) {
            int start = Math.min(length, piece * HALF);
            int taken = Math.min(HALF, length - start);
            int at = startOf(piece);
            System.arraycopy(input, from + start, leafOf(piece), at, taken);
            Arrays.fill(leafOf(piece), at + taken, at + HALF, 0);
        }
    }

    @Override
    public void copyResults(int first, int step, double[] output, int at, int count) {
        for (int done = 0; done < count; ) {
            int piece = (first + done * step) / HALF;
            int skipped = (first + done * step) % HALF;
            int taken = Math.min(count - done, step == 1 ? HALF - skipped : (HALF - skipped - 1) / step + 1);
            BlockConvolution.gather(leafOf(piece), startOf(piece) + skipped, step, output, at + done, taken);
            done += taken;
        }
    }

    private double[] leafOf(int piece) {
        return leaves[piece & (leaves.length - 1)];
    }

    private int startOf(int piece) {
        return piece < leaves.length ? 0 : HALF;
    }

    /**
     * A NaN or an overflow in the input or its spectrum reaches every vector of the result, so checking one is enough.
     */
    private boolean isFinite() {
        double sum = 0;
        for (int lane = 0; lane < LANES; lane++) {
            sum += leaves[0][lane] + leaves[0][HALF + lane];
        }
        return Double.isFinite(sum);
    }
}
