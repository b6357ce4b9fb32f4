package io.tapline.convolve.internal;

/**
 * One node of the FFT: a complex polynomial modulo some x<sup>n</sup> − ζ. Its coefficients are in arrays that
 * the caller fills and reads. {@link FftBlock} explains the method.
 */
interface PolynomialRemainder {
    /**
     * Stores the polynomial, times {@code scale}, as the filter for later calls of {@link #multiply}. It overwrites the
     * arrays.
     */
    void keepAsTaps(double scale);

    /** Multiplies the polynomial by the filter, in place. The result is also scaled by its number of vectors. */
    void multiply();
}
