package io.tapline.convolve.internal;

import java.util.Arrays;

/**
 * The outer levels of the FFT, whose butterflies join whole leaves.
 *
 * <p>A level splits a factor x<sup>4m</sup> − r<sup>4</sup> into the four x<sup>m</sup> − r·i<sup>k</sup>; the
 * first splits in two instead when the number of leaves is an odd power of two. All of a split's butterflies share its
 * twiddles r, r² and r³, and the order of the remainders does not matter to a product, so nothing is ever permuted.
 */
final class FftNode implements PolynomialRemainder {
    private final Butterflies butterflies;
    private final double[][] leaves;
    private final double[] roots;
    private final PolynomialRemainder[] parts;

    private FftNode(Butterflies butterflies, double[][] leaves, double turns, double[] scratch) {
        this.butterflies = butterflies;
        this.leaves = leaves;
        int radix = Integer.numberOfTrailingZeros(leaves.length) % 2 == 1 ? 2 : 4;
        int each = leaves.length / radix;
        double root = radix == 2 ? turns / 2 : Twiddles.fourthRoot(turns);
        roots = Twiddles.of(root);
        parts = new PolynomialRemainder[radix];
        Arrays.setAll(
                parts,
                k -> of(
                        butterflies,
                        Arrays.copyOfRange(leaves, k * each, (k + 1) * each),
                        root + (double) k / radix,
                        scratch));
    }

    /** The polynomial in {@code leaves}, modulo x<sup>n</sup> − ζ. The angle of ζ is in turns, where it is exact. */
    static PolynomialRemainder of(Butterflies butterflies, double[][] leaves, double turns, double[] scratch) {
        return leaves.length == 1
                ? butterflies.leaf(leaves[0], turns, scratch)
                : new FftNode(butterflies, leaves, turns, scratch);
    }

    @Override
    public void keepAsTaps(double scale) {
        split();
        for (PolynomialRemainder part : parts) {
            part.keepAsTaps(scale);
        }
    }

    /** Depth first, so that each part is split, multiplied and joined while it is in cache. */
    @Override
    public void multiply() {
        split();
        for (PolynomialRemainder part : parts) {
            part.multiply();
        }
        join();
    }

    private void split() {
        int each = leaves.length / parts.length;
        for (int i = 0; i < each; i++) {
            if (parts.length == 2) {
                butterflies.splitInTwo(leaves[i], leaves[i + each]);
            } else {
                butterflies.splitInFour(roots, leaves[i], leaves[i + each], leaves[i + 2 * each], leaves[i + 3 * each]);
            }
        }
    }

    private void join() {
        int each = leaves.length / parts.length;
        for (int i = 0; i < each; i++) {
            if (parts.length == 2) {
                butterflies.joinTwo(leaves[i], leaves[i + each]);
            } else {
                butterflies.joinFour(roots, leaves[i], leaves[i + each], leaves[i + 2 * each], leaves[i + 3 * each]);
            }
        }
    }
}
