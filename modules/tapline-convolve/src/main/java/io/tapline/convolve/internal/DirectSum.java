package io.tapline.convolve.internal;

/** Convolution in the time domain, by the sum that defines it. */
interface DirectSum extends ConvolutionKernel {
    /** The estimated work of a call, in the units of {@link Kernels#blockCost}. */
    double cost(int step, int count);
}
