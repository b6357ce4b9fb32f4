package io.tapline.convolve.internal;

import java.util.Arrays;

/**
 * The last three levels of the FFT, and the product with the taps, on one array of 64 complex vectors.
 *
 * <p>Each level reads four vectors that are a quarter apart, and writes them side by side into another array (Pease's
 * constant geometry). So it is one loop with constant offsets, from which the JIT lifts every bounds check.
 */
abstract class FftLeaf implements PolynomialRemainder {
    static final int LEVELS = 3;

    private final double[] values;
    private final double[] scratch;
    private final double[][] roots = new double[LEVELS][];

    FftLeaf(double[] values, double turns, double[] scratch) {
        this.values = values;
        this.scratch = scratch;
        Arrays.setAll(roots, level -> Twiddles.ofLevel(turns, level));
    }

    @Override
    public final void keepAsTaps(double scale) {
        splitIntoScratch();
        keepSpectrum(scratch, scale);
    }

    @Override
    public final void multiply() {
        splitIntoScratch();
        multiplySpectrum(scratch);
        join(scratch, values, roots[2]);
        join(values, scratch, roots[1]);
        join(scratch, values, roots[0]);
    }

    private void splitIntoScratch() {
        split(values, scratch, roots[0]);
        split(scratch, values, roots[1]);
        split(values, scratch, roots[2]);
    }

    /** One level of the forward transform. */
    abstract void split(double[] from, double[] to, double[] roots);

    /** One level of the inverse transform. */
    abstract void join(double[] from, double[] to, double[] roots);

    /** Stores the taps' spectrum, times {@code scale}. */
    abstract void keepSpectrum(double[] spectrum, double scale);

    /** Multiplies a block's spectrum by the taps', in place. */
    abstract void multiplySpectrum(double[] spectrum);
}
