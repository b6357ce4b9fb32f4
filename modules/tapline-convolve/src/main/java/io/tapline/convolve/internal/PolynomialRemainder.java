package io.tapline.convolve.internal;

/** A complex polynomial modulo some x<sup>n</sup> − ζ, in arrays that its maker fills and reads. */
interface PolynomialRemainder {
    /** Keeps the polynomial, times {@code scale}, as the other factor of later products. Spoils the arrays. */
    void keepAsTaps(double scale);

    /** Multiplies the polynomial, in place, by the taps and by its own number of vectors. */
    void multiply();
}
