package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.VectorFftLeaf.HALF;
import static io.tapline.convolve.internal.VectorKernels.LANES;
import static io.tapline.convolve.internal.VectorKernels.broadcast;
import static io.tapline.convolve.internal.VectorKernels.load;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The outer levels of the FFT, whose butterflies join whole {@link VectorFftLeaf leaves}.
 *
 * <p>A level splits a factor x<sup>4m</sup> − r<sup>4</sup> into the four x<sup>m</sup> − r·i<sup>k</sup>; the
 * first splits in two instead when the number of leaves is an odd power of two. All of a butterfly's lanes share its
 * twiddles r, r² and r³, and the order of the remainders does not matter to a product, so nothing is ever permuted.
 *
 * <p>The butterflies are written out, since a helper that returned two vectors would allocate.
 */
final class VectorFft implements PolynomialRemainder {
    private final double[][] leaves;
    private final double[] roots;
    private final PolynomialRemainder[] parts;

    private VectorFft(double[][] leaves, double turns, double[] scratch) {
        this.leaves = leaves;
        int radix = Integer.numberOfTrailingZeros(leaves.length) % 2 == 1 ? 2 : 4;
        int each = leaves.length / radix;
        roots = VectorFftLeaf.twiddles(turns / radix);
        parts = new PolynomialRemainder[radix];
        Arrays.setAll(
                parts, k -> of(Arrays.copyOfRange(leaves, k * each, (k + 1) * each), (turns + k) / radix, scratch));
    }

    /** The polynomial in {@code leaves}, modulo x<sup>n</sup> − ζ. The angle of ζ is in turns, where it is exact. */
    static PolynomialRemainder of(double[][] leaves, double turns, double[] scratch) {
        return leaves.length == 1
                ? new VectorFftLeaf(leaves[0], turns, scratch)
                : new VectorFft(leaves, turns, scratch);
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
                splitInTwo(leaves[i], leaves[i + each]);
            } else {
                splitInFour(leaves[i], leaves[i + each], leaves[i + 2 * each], leaves[i + 3 * each]);
            }
        }
    }

    private void join() {
        int each = leaves.length / parts.length;
        for (int i = 0; i < each; i++) {
            if (parts.length == 2) {
                joinTwo(leaves[i], leaves[i + each]);
            } else {
                joinFour(leaves[i], leaves[i + each], leaves[i + 2 * each], leaves[i + 3 * each]);
            }
        }
    }

    private static void splitInTwo(double[] part0, double[] part1) {
        DoubleVector rootHalf = broadcast(Math.sqrt(0.5));
        for (int at = 0; at < HALF; at += LANES) {
            DoubleVector re0 = load(part0, at);
            DoubleVector im0 = load(part0, at + HALF);
            DoubleVector re = load(part1, at);
            DoubleVector im = load(part1, at + HALF);
            DoubleVector re1 = re.sub(im).mul(rootHalf);
            DoubleVector im1 = re.add(im).mul(rootHalf);
            re0.add(re1).intoArray(part0, at);
            im0.add(im1).intoArray(part0, at + HALF);
            re0.sub(re1).intoArray(part1, at);
            im0.sub(im1).intoArray(part1, at + HALF);
        }
    }

    private static void joinTwo(double[] part0, double[] part1) {
        DoubleVector rootHalf = broadcast(Math.sqrt(0.5));
        for (int at = 0; at < HALF; at += LANES) {
            DoubleVector re0 = load(part0, at);
            DoubleVector im0 = load(part0, at + HALF);
            DoubleVector re1 = load(part1, at);
            DoubleVector im1 = load(part1, at + HALF);
            DoubleVector re = re0.sub(re1);
            DoubleVector im = im0.sub(im1);
            re0.add(re1).intoArray(part0, at);
            im0.add(im1).intoArray(part0, at + HALF);
            re.add(im).mul(rootHalf).intoArray(part1, at);
            im.sub(re).mul(rootHalf).intoArray(part1, at + HALF);
        }
    }

    private void splitInFour(double[] part0, double[] part1, double[] part2, double[] part3) {
        DoubleVector cos1 = broadcast(roots[0]);
        DoubleVector sin1 = broadcast(roots[1]);
        DoubleVector cos2 = broadcast(roots[2]);
        DoubleVector sin2 = broadcast(roots[3]);
        DoubleVector cos3 = broadcast(roots[4]);
        DoubleVector sin3 = broadcast(roots[5]);
        for (int at = 0; at < HALF; at += LANES) {
            DoubleVector re0 = load(part0, at);
            DoubleVector im0 = load(part0, at + HALF);

            DoubleVector re = load(part1, at);
            DoubleVector im = load(part1, at + HALF);
            DoubleVector re1 = re.mul(cos1).sub(im.mul(sin1));
            DoubleVector im1 = re.fma(sin1, im.mul(cos1));

            re = load(part2, at);
            im = load(part2, at + HALF);
            DoubleVector re2 = re.mul(cos2).sub(im.mul(sin2));
            DoubleVector im2 = re.fma(sin2, im.mul(cos2));

            re = load(part3, at);
            im = load(part3, at + HALF);
            DoubleVector re3 = re.mul(cos3).sub(im.mul(sin3));
            DoubleVector im3 = re.fma(sin3, im.mul(cos3));

            DoubleVector evenRe = re0.add(re2);
            DoubleVector evenIm = im0.add(im2);
            DoubleVector oddRe = re1.add(re3);
            DoubleVector oddIm = im1.add(im3);
            evenRe.add(oddRe).intoArray(part0, at);
            evenIm.add(oddIm).intoArray(part0, at + HALF);
            evenRe.sub(oddRe).intoArray(part2, at);
            evenIm.sub(oddIm).intoArray(part2, at + HALF);

            evenRe = re0.sub(re2);
            evenIm = im0.sub(im2);
            oddRe = re1.sub(re3);
            oddIm = im1.sub(im3);
            evenRe.sub(oddIm).intoArray(part1, at);
            evenIm.add(oddRe).intoArray(part1, at + HALF);
            evenRe.add(oddIm).intoArray(part3, at);
            evenIm.sub(oddRe).intoArray(part3, at + HALF);
        }
    }

    private void joinFour(double[] part0, double[] part1, double[] part2, double[] part3) {
        DoubleVector cos1 = broadcast(roots[0]);
        DoubleVector sin1 = broadcast(roots[1]);
        DoubleVector cos2 = broadcast(roots[2]);
        DoubleVector sin2 = broadcast(roots[3]);
        DoubleVector cos3 = broadcast(roots[4]);
        DoubleVector sin3 = broadcast(roots[5]);
        for (int at = 0; at < HALF; at += LANES) {
            DoubleVector re0 = load(part0, at);
            DoubleVector im0 = load(part0, at + HALF);
            DoubleVector re1 = load(part1, at);
            DoubleVector im1 = load(part1, at + HALF);
            DoubleVector re2 = load(part2, at);
            DoubleVector im2 = load(part2, at + HALF);
            DoubleVector re3 = load(part3, at);
            DoubleVector im3 = load(part3, at + HALF);

            DoubleVector evenRe = re0.add(re2);
            DoubleVector evenIm = im0.add(im2);
            DoubleVector oddRe = re1.add(re3);
            DoubleVector oddIm = im1.add(im3);
            evenRe.add(oddRe).intoArray(part0, at);
            evenIm.add(oddIm).intoArray(part0, at + HALF);
            DoubleVector re = evenRe.sub(oddRe);
            DoubleVector im = evenIm.sub(oddIm);
            re.fma(cos2, im.mul(sin2)).intoArray(part2, at);
            im.mul(cos2).sub(re.mul(sin2)).intoArray(part2, at + HALF);

            evenRe = re0.sub(re2);
            evenIm = im0.sub(im2);
            oddRe = re1.sub(re3);
            oddIm = im1.sub(im3);
            re = evenRe.add(oddIm);
            im = evenIm.sub(oddRe);
            re.fma(cos1, im.mul(sin1)).intoArray(part1, at);
            im.mul(cos1).sub(re.mul(sin1)).intoArray(part1, at + HALF);

            re = evenRe.sub(oddIm);
            im = evenIm.add(oddRe);
            re.fma(cos3, im.mul(sin3)).intoArray(part3, at);
            im.mul(cos3).sub(re.mul(sin3)).intoArray(part3, at + HALF);
        }
    }
}
