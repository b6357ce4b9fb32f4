package io.tapline.convolve.internal;

/**
 * The arithmetic of the FFT that {@link FftBlock} explains, on vectors or in plain Java. Each array is a leaf's: its
 * real parts, and then as many imaginary parts. A split works in place, and a join undoes it but for a factor.
 */
interface Butterflies {
    /** A leaf has this many vectors of complex values. In plain Java, a vector has one lane. */
    int LEAF_VECTORS = 64;

    int lanes();

    /** The polynomial in one leaf, modulo x<sup>n</sup> − ζ, where ζ has this angle. */
    PolynomialRemainder leaf(double[] values, double turns, double[] scratch);

    /** Splits x<sup>2m</sup> − i, the only modulus that is ever split in two. */
    void splitInTwo(double[] part0, double[] part1);

    void joinTwo(double[] part0, double[] part1);

    /** Splits x<sup>4m</sup> − r<sup>4</sup>. The roots are r's {@link Twiddles#of twiddles}. */
    void splitInFour(double[] roots, double[] part0, double[] part1, double[] part2, double[] part3);

    void joinFour(double[] roots, double[] part0, double[] part1, double[] part2, double[] part3);
}
