package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.MultiplyAdd.mulAdd;
import static io.tapline.convolve.internal.Twiddles.BUTTERFLIES;

import java.util.Arrays;

/** An {@link FftLeaf} in plain Java, where a vector is one complex value. */
final class PortableFftLeaf extends FftLeaf {
    /** A leaf's array holds this many real parts, then as many imaginary parts. */
    static final int HALF = Butterflies.LEAF_VECTORS;

    private static final int QUARTER = HALF / 4;

    private final double[] response = new double[2 * HALF];

    PortableFftLeaf(double[] values, double turns, double[] scratch) {
        super(values, turns, scratch);
    }

    @Override
    void keepSpectrum(double[] spectrum, double scale) {
        Arrays.setAll(response, i -> spectrum[i] * scale);
    }

    @Override
    void multiplySpectrum(double[] spectrum) {
        for (int i = 0; i < HALF; i++) {
            double re = spectrum[i];
            double im = spectrum[i + HALF];
            double gainRe = response[i];
            double gainIm = response[i + HALF];
            spectrum[i] = re * gainRe - im * gainIm;
            spectrum[i + HALF] = re * gainIm + im * gainRe;
        }
    }

    @Override
    void split(double[] from, double[] to, double[] roots) {
        for (int i = 0; i < BUTTERFLIES; i++) {
            double tan1 = roots[i];
            double sin1 = roots[i + BUTTERFLIES];
            double tan2 = roots[i + 2 * BUTTERFLIES];
            double sin2 = roots[i + 3 * BUTTERFLIES];
            double tan3 = roots[i + 4 * BUTTERFLIES];
            double sin3 = roots[i + 5 * BUTTERFLIES];
            double re0 = from[i];
            double im0 = from[i + HALF];

            double im1 = from[i + QUARTER + HALF];
            double re1 = mulAdd(im1, tan1, from[i + QUARTER]);
            im1 = mulAdd(re1, sin1, im1);
            re1 = mulAdd(im1, tan1, re1);

            double im2 = from[i + 2 * QUARTER + HALF];
            double re2 = mulAdd(im2, tan2, from[i + 2 * QUARTER]);
            im2 = mulAdd(re2, sin2, im2);
            re2 = mulAdd(im2, tan2, re2);

            double im3 = from[i + 3 * QUARTER + HALF];
            double re3 = mulAdd(im3, tan3, from[i + 3 * QUARTER]);
            im3 = mulAdd(re3, sin3, im3);
            re3 = mulAdd(im3, tan3, re3);

            double evenRe = re0 + re2;
            double evenIm = im0 + im2;
            double oddRe = re1 + re3;
            double oddIm = im1 + im3;
            to[4 * i] = evenRe + oddRe;
            to[4 * i + HALF] = evenIm + oddIm;
            to[4 * i + 2] = evenRe - oddRe;
            to[4 * i + 2 + HALF] = evenIm - oddIm;

            evenRe = re0 - re2;
            evenIm = im0 - im2;
            oddRe = re1 - re3;
            oddIm = im1 - im3;
            to[4 * i + 1] = evenRe - oddIm;
            to[4 * i + 1 + HALF] = evenIm + oddRe;
            to[4 * i + 3] = evenRe + oddIm;
            to[4 * i + 3 + HALF] = evenIm - oddRe;
        }
    }

    @Override
    void join(double[] from, double[] to, double[] roots) {
        for (int i = 0; i < BUTTERFLIES; i++) {
            double tan1 = roots[i];
            double sin1 = roots[i + BUTTERFLIES];
            double tan2 = roots[i + 2 * BUTTERFLIES];
            double sin2 = roots[i + 3 * BUTTERFLIES];
            double tan3 = roots[i + 4 * BUTTERFLIES];
            double sin3 = roots[i + 5 * BUTTERFLIES];
            double re0 = from[4 * i];
            double im0 = from[4 * i + HALF];
            double re1 = from[4 * i + 1];
            double im1 = from[4 * i + 1 + HALF];
            double re2 = from[4 * i + 2];
            double im2 = from[4 * i + 2 + HALF];
            double re3 = from[4 * i + 3];
            double im3 = from[4 * i + 3 + HALF];

            double evenRe = re0 + re2;
            double evenIm = im0 + im2;
            double oddRe = re1 + re3;
            double oddIm = im1 + im3;
            to[i] = evenRe + oddRe;
            to[i + HALF] = evenIm + oddIm;
            double re = evenRe - oddRe;
            double im = evenIm - oddIm;
            im = mulAdd(re, tan2, im);
            re = mulAdd(im, sin2, re);
            to[i + 2 * QUARTER] = re;
            to[i + 2 * QUARTER + HALF] = mulAdd(re, tan2, im);

            evenRe = re0 - re2;
            evenIm = im0 - im2;
            oddRe = re1 - re3;
            oddIm = im1 - im3;
            re = evenRe + oddIm;
            im = evenIm - oddRe;
            im = mulAdd(re, tan1, im);
            re = mulAdd(im, sin1, re);
            to[i + QUARTER] = re;
            to[i + QUARTER + HALF] = mulAdd(re, tan1, im);

            re = evenRe - oddIm;
            im = evenIm + oddRe;
            im = mulAdd(re, tan3, im);
            re = mulAdd(im, sin3, re);
            to[i + 3 * QUARTER] = re;
            to[i + 3 * QUARTER + HALF] = mulAdd(re, tan3, im);
        }
    }
}
