package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.MultiplyAdd.mulAdd;
import static io.tapline.convolve.internal.PortableFftLeaf.HALF;

/**
 * {@link Butterflies} as plain loops that the JIT vectorizes. Java 17 does so only if all arrays share one index, but for
 * constant offsets, and the body is small. So a butterfly of four is cut into several loops.
 */
final class PortableButterflies implements Butterflies {
    private static final double[] EIGHTH_TURN = Twiddles.of(0.125);

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public PolynomialRemainder leaf(double[] values, double turns, double[] scratch) {
        return new PortableFftLeaf(values, turns, scratch);
    }

    @Override
    public void splitInTwo(double[] part0, double[] part1) {
        rotate(part1, EIGHTH_TURN[0], EIGHTH_TURN[1]);
        transformTwo(part0, part1);
    }

    @Override
    public void joinTwo(double[] part0, double[] part1) {
        transformTwo(part0, part1);
        rotate(part1, -EIGHTH_TURN[0], -EIGHTH_TURN[1]);
    }

    @Override
    public void splitInFour(double[] roots, double[] part0, double[] part1, double[] part2, double[] part3) {
        rotateThree(roots, 1, part1, part2, part3);
        transformPairs(part0, part1, part2, part3);
        transformTwo(part0, part2);
        transformAcross(part1, part3);
    }

    @Override
    public void joinFour(double[] roots, double[] part0, double[] part1, double[] part2, double[] part3) {
        transformAcrossBack(part1, part3);
        transformTwo(part0, part2);
        transformPairsBack(part0, part1, part2, part3);
        rotateThree(roots, -1, part1, part2, part3);
    }

    private static void rotate(double[] part, double tan, double sin) {
        for (int i = 0; i < HALF; i++) {
            double re = mulAdd(part[i + HALF], tan, part[i]);
            double im = mulAdd(re, sin, part[i + HALF]);
            part[i] = mulAdd(im, tan, re);
            part[i + HALF] = im;
        }
    }

    /** One loop for all three, since entering and leaving a vectorized loop costs as much as running it. */
    private static void rotateThree(double[] roots, int direction, double[] part1, double[] part2, double[] part3) {
        double tan1 = direction * roots[0];
        double sin1 = direction * roots[1];
        double tan2 = direction * roots[2];
        double sin2 = direction * roots[3];
        double tan3 = direction * roots[4];
        double sin3 = direction * roots[5];
        for (int i = 0; i < HALF; i++) {
            double re1 = mulAdd(part1[i + HALF], tan1, part1[i]);
            double im1 = mulAdd(re1, sin1, part1[i + HALF]);
            double re2 = mulAdd(part2[i + HALF], tan2, part2[i]);
            double im2 = mulAdd(re2, sin2, part2[i + HALF]);
            double re3 = mulAdd(part3[i + HALF], tan3, part3[i]);
            double im3 = mulAdd(re3, sin3, part3[i + HALF]);
            part1[i] = mulAdd(im1, tan1, re1);
            part1[i + HALF] = im1;
            part2[i] = mulAdd(im2, tan2, re2);
            part2[i + HALF] = im2;
            part3[i] = mulAdd(im3, tan3, re3);
            part3[i + HALF] = im3;
        }
    }

    private static void transformTwo(double[] part0, double[] part1) {
        for (int i = 0; i < 2 * HALF; i++) {
            double first = part0[i];
            double second = part1[i];
            part0[i] = first + second;
            part1[i] = first - second;
        }
    }

    /** The first half of a butterfly of four: the sum and the difference of the even parts, and then of the odd ones. */
    private static void transformPairs(double[] part0, double[] part1, double[] part2, double[] part3) {
        for (int i = 0; i < 2 * HALF; i++) {
            double first = part0[i];
            double second = part1[i];
            double third = part2[i];
            double fourth = part3[i];
            part0[i] = first + third;
            part1[i] = first - third;
            part2[i] = second + fourth;
            part3[i] = second - fourth;
        }
    }

    private static void transformPairsBack(double[] part0, double[] part1, double[] part2, double[] part3) {
        for (int i = 0; i < 2 * HALF; i++) {
            double first = part0[i];
            double second = part1[i];
            double third = part2[i];
            double fourth = part3[i];
            part0[i] = first + second;
            part2[i] = first - second;
            part1[i] = third + fourth;
            part3[i] = third - fourth;
        }
    }

    /** Turns a and b into a + ib and a − ib. */
    private static void transformAcross(double[] a, double[] b) {
        for (int i = 0; i < HALF; i++) {
            double aRe = a[i];
            double aIm = a[i + HALF];
            double bRe = b[i];
            double bIm = b[i + HALF];
            a[i] = aRe - bIm;
            a[i + HALF] = aIm + bRe;
            b[i] = aRe + bIm;
            b[i + HALF] = aIm - bRe;
        }
    }

    private static void transformAcrossBack(double[] a, double[] b) {
        for (int i = 0; i < HALF; i++) {
            double aRe = a[i];
            double aIm = a[i + HALF];
            double bRe = b[i];
            double bIm = b[i + HALF];
            a[i] = aRe + bRe;
            a[i + HALF] = aIm + bIm;
            b[i] = aIm - bIm;
            b[i + HALF] = bRe - aRe;
        }
    }
}
