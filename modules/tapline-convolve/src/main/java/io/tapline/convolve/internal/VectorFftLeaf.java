package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.Twiddles.BUTTERFLIES;
import static io.tapline.convolve.internal.VectorKernels.LANES;
import static io.tapline.convolve.internal.VectorKernels.broadcast;
import static io.tapline.convolve.internal.VectorKernels.load;

import jdk.incubator.vector.DoubleVector;

/**
 * An {@link FftLeaf} on the Vector API. Each remainder ends as one vector, and its product with the taps' remainder is a
 * small Toeplitz matrix.
 */
final class VectorFftLeaf extends FftLeaf {
    private static final int VECTORS = Butterflies.LEAF_VECTORS;

    /** A leaf's array holds this many real parts, then as many imaginary parts. */
    static final int HALF = VECTORS * LANES;

    private static final int QUARTER = HALF / 4;

    /** Per vector: the matrix's 2L real diagonals, then its 2L imaginary ones. */
    private static final int ROW = 4 * LANES;

    /** The angle of ζ in each vector's factor x<sup>L</sup> − ζ. */
    private final double[] vectorTurns;

    private final double[] matrices = new double[VECTORS * ROW];

    VectorFftLeaf(double[] values, double turns, double[] scratch) {
        super(values, turns, scratch);
        vectorTurns = Twiddles.factors(turns, LEVELS);
    }

    @Override
    void keepSpectrum(double[] spectrum, double scale) {
        for (int vector = 0; vector < VECTORS; vector++) {
            // A term that wraps past x^L comes back times ζ.
            double cos = Math.cos(2 * Math.PI * vectorTurns[vector]);
            double sin = Math.sin(2 * Math.PI * vectorTurns[vector]);
            for (int lane = 0; lane < LANES; lane++) {
                double re = spectrum[vector * LANES + lane] * scale;
                double im = spectrum[HALF + vector * LANES + lane] * scale;
                int at = vector * ROW + lane;
                matrices[at] = re * cos - im * sin;
                matrices[at + LANES] = re;
                matrices[at + 2 * LANES] = re * sin + im * cos;
                matrices[at + 3 * LANES] = im;
            }
        }
    }

    /** Four columns are written out, since an inner loop that runs more than once keeps its bounds checks. */
    @Override
    void multiplySpectrum(double[] spectrum) {
        for (int at = 0; at < HALF; at += LANES) {
            int diagonal = ROW / LANES * at + LANES;
            DoubleVector reRe = broadcast(0);
            DoubleVector imIm = reRe;
            DoubleVector reIm = reRe;
            DoubleVector imRe = reRe;
            int lane = 0;
            do {
                DoubleVector re = broadcast(spectrum[at + lane]);
                DoubleVector im = broadcast(spectrum[at + lane + HALF]);
                DoubleVector columnRe = load(matrices, diagonal - lane);
                DoubleVector columnIm = load(matrices, diagonal - lane + 2 * LANES);
                reRe = re.fma(columnRe, reRe);
                imIm = im.fma(columnIm, imIm);
                reIm = re.fma(columnIm, reIm);
                imRe = im.fma(columnRe, imRe);
                re = broadcast(spectrum[at + lane + 1]);
                im = broadcast(spectrum[at + lane + HALF + 1]);
                columnRe = load(matrices, diagonal - lane - 1);
                columnIm = load(matrices, diagonal - lane + 2 * LANES - 1);
                reRe = re.fma(columnRe, reRe);
                imIm = im.fma(columnIm, imIm);
                reIm = re.fma(columnIm, reIm);
                imRe = im.fma(columnRe, imRe);
                if (LANES > 2) {
                    re = broadcast(spectrum[at + lane + 2]);
                    im = broadcast(spectrum[at + lane + HALF + 2]);
                    columnRe = load(matrices, diagonal - lane - 2);
                    columnIm = load(matrices, diagonal - lane + 2 * LANES - 2);
                    reRe = re.fma(columnRe, reRe);
                    imIm = im.fma(columnIm, imIm);
                    reIm = re.fma(columnIm, reIm);
                    imRe = im.fma(columnRe, imRe);
                    re = broadcast(spectrum[at + lane + 3]);
                    im = broadcast(spectrum[at + lane + HALF + 3]);
                    columnRe = load(matrices, diagonal - lane - 3);
                    columnIm = load(matrices, diagonal - lane + 2 * LANES - 3);
                    reRe = re.fma(columnRe, reRe);
                    imIm = im.fma(columnIm, imIm);
                    reIm = re.fma(columnIm, reIm);
                    imRe = im.fma(columnRe, imRe);
                }
                lane += 4;
            } while (LANES > 4 && lane < LANES);
            reRe.sub(imIm).intoArray(spectrum, at);
            reIm.add(imRe).intoArray(spectrum, at + HALF);
        }
    }

    @Override
    void split(double[] from, double[] to, double[] roots) {
        for (int i = 0; i < BUTTERFLIES; i++) {
            int apart = i * LANES;
            int together = 4 * i * LANES;
            DoubleVector tan1 = broadcast(roots[i]);
            DoubleVector sin1 = broadcast(roots[i + BUTTERFLIES]);
            DoubleVector tan2 = broadcast(roots[i + 2 * BUTTERFLIES]);
            DoubleVector sin2 = broadcast(roots[i + 3 * BUTTERFLIES]);
            DoubleVector tan3 = broadcast(roots[i + 4 * BUTTERFLIES]);
            DoubleVector sin3 = broadcast(roots[i + 5 * BUTTERFLIES]);
            DoubleVector re0 = load(from, apart);
            DoubleVector im0 = load(from, apart + HALF);

            DoubleVector im1 = load(from, apart + QUARTER + HALF);
            DoubleVector re1 = im1.fma(tan1, load(from, apart + QUARTER));
            im1 = re1.fma(sin1, im1);
            re1 = im1.fma(tan1, re1);

            DoubleVector im2 = load(from, apart + 2 * QUARTER + HALF);
            DoubleVector re2 = im2.fma(tan2, load(from, apart + 2 * QUARTER));
            im2 = re2.fma(sin2, im2);
            re2 = im2.fma(tan2, re2);

            DoubleVector im3 = load(from, apart + 3 * QUARTER + HALF);
            DoubleVector re3 = im3.fma(tan3, load(from, apart + 3 * QUARTER));
            im3 = re3.fma(sin3, im3);
            re3 = im3.fma(tan3, re3);

            DoubleVector evenRe = re0.add(re2);
            DoubleVector evenIm = im0.add(im2);
            DoubleVector oddRe = re1.add(re3);
            DoubleVector oddIm = im1.add(im3);
            evenRe.add(oddRe).intoArray(to, together);
            evenIm.add(oddIm).intoArray(to, together + HALF);
            evenRe.sub(oddRe).intoArray(to, together + 2 * LANES);
            evenIm.sub(oddIm).intoArray(to, together + 2 * LANES + HALF);

            evenRe = re0.sub(re2);
            evenIm = im0.sub(im2);
            oddRe = re1.sub(re3);
            oddIm = im1.sub(im3);
            evenRe.sub(oddIm).intoArray(to, together + LANES);
            evenIm.add(oddRe).intoArray(to, together + LANES + HALF);
            evenRe.add(oddIm).intoArray(to, together + 3 * LANES);
            evenIm.sub(oddRe).intoArray(to, together + 3 * LANES + HALF);
        }
    }

    /** Twiddles are loaded late, so that all fits 16 registers. */
    @Override
    void join(double[] from, double[] to, double[] roots) {
        for (int i = 0; i < BUTTERFLIES; i++) {
            int apart = i * LANES;
            int together = 4 * i * LANES;
            DoubleVector re0 = load(from, together);
            DoubleVector im0 = load(from, together + HALF);
            DoubleVector re1 = load(from, together + LANES);
            DoubleVector im1 = load(from, together + LANES + HALF);
            DoubleVector re2 = load(from, together + 2 * LANES);
            DoubleVector im2 = load(from, together + 2 * LANES + HALF);
            DoubleVector re3 = load(from, together + 3 * LANES);
            DoubleVector im3 = load(from, together + 3 * LANES + HALF);

            DoubleVector evenRe = re0.add(re2);
            DoubleVector evenIm = im0.add(im2);
            DoubleVector oddRe = re1.add(re3);
            DoubleVector oddIm = im1.add(im3);
            evenRe.add(oddRe).intoArray(to, apart);
            evenIm.add(oddIm).intoArray(to, apart + HALF);
            DoubleVector re = evenRe.sub(oddRe);
            DoubleVector im = evenIm.sub(oddIm);
            DoubleVector tan2 = broadcast(roots[i + 2 * BUTTERFLIES]);
            DoubleVector sin2 = broadcast(roots[i + 3 * BUTTERFLIES]);
            im = re.fma(tan2, im);
            re = im.fma(sin2, re);
            re.intoArray(to, apart + 2 * QUARTER);
            re.fma(tan2, im).intoArray(to, apart + 2 * QUARTER + HALF);

            evenRe = re0.sub(re2);
            evenIm = im0.sub(im2);
            oddRe = re1.sub(re3);
            oddIm = im1.sub(im3);
            re = evenRe.add(oddIm);
            im = evenIm.sub(oddRe);
            DoubleVector tan1 = broadcast(roots[i]);
            DoubleVector sin1 = broadcast(roots[i + BUTTERFLIES]);
            im = re.fma(tan1, im);
            re = im.fma(sin1, re);
            re.intoArray(to, apart + QUARTER);
            re.fma(tan1, im).intoArray(to, apart + QUARTER + HALF);

            re = evenRe.sub(oddIm);
            im = evenIm.add(oddRe);
            DoubleVector tan3 = broadcast(roots[i + 4 * BUTTERFLIES]);
            DoubleVector sin3 = broadcast(roots[i + 5 * BUTTERFLIES]);
            im = re.fma(tan3, im);
            re = im.fma(sin3, re);
            re.intoArray(to, apart + 3 * QUARTER);
            re.fma(tan3, im).intoArray(to, apart + 3 * QUARTER + HALF);
        }
    }
}
