package io.tapline.convolve.internal;

/** One way to compute the outputs of one filter. Not thread-safe. */
public interface ConvolutionKernel {
    /**
     * With N taps h, sets {@code output[at + i]} to Σ h[k] · {@code input[from + i·step + N − 1 − k]}, for each i below
     * {@code count}. The two arrays must differ.
     */
    void convolve(double[] input, int from, int step, double[] output, int at, int count);
}
