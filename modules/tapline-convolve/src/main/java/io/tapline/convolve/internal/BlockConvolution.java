package io.tapline.convolve.internal;

/** Convolves one block of a fixed size with one filter, by FFT. The end of the block wraps around into its start. */
interface BlockConvolution {
    /**
     * Convolves {@code length} inputs, followed by zeros up to the block's size. With N taps, the first N − 1 results
     * are invalid, because of the wrap-around.
     *
     * @return false if a result may be NaN or infinite
     */
    boolean convolve(double[] input, int from, int length);

    /** Copies {@code count} results, {@code step} apart. */
    void copyResults(int first, int step, double[] output, int at, int count);

    /** {@link System#arraycopy}, taking every {@code step}-th value. */
    static void gather(double[] source, int from, int step, double[] output, int at, int count) {
        if (step == 1) {
            System.arraycopy(source, from, output, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            output[at + i] = source[from + i * step];
        }
    }
}
