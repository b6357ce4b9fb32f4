package io.tapline.convolve.internal;

/** The defining sum. */
interface DirectSum extends ConvolutionKernel {
    /** The estimated work of a call, in the units of {@link Kernels#blockCost}. */
    double cost(int step, int count);
}
