package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.VectorKernels.LANES;
import static io.tapline.convolve.internal.VectorKernels.broadcast;
import static io.tapline.convolve.internal.VectorKernels.load;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The last three levels of the FFT, and the product with the taps, on 64 complex vectors.
 *
 * <p>Each level reads four vectors that are a quarter apart, and writes them side by side into another array (Pease's
 * constant geometry). So it is one loop with constant offsets, from which the JIT lifts every bounds check. Each
 * remainder ends as one vector, and its product with the taps' remainder is a small Toeplitz matrix.
 */
final class VectorFftLeaf implements PolynomialRemainder {
    static final int VECTORS = 64;

    /** A leaf's array holds this many real parts, then as many imaginary parts. */
    static final int HALF = VECTORS * LANES;

    private static final int QUARTER = HALF / 4;
    private static final int BUTTERFLIES = VECTORS / 4;
    private static final int LEVELS = 3;

    /** Per vector: the matrix's 2L real diagonals, then its 2L imaginary ones. */
    private static final int ROW = 4 * LANES;

    private final double[] values;
    private final double[] scratch;

    /** Per level: each of the six {@link #twiddles}, for all butterflies. */
    private final double[][] roots = new double[LEVELS][6 * BUTTERFLIES];

    /** The angle of ζ in each vector's factor x<sup>L</sup> − ζ. */
    private final double[] vectorTurns;

    private final double[] matrices = new double[VECTORS * ROW];

    VectorFftLeaf(double[] values, double turns, double[] scratch) {
        this.values = values;
        this.scratch = scratch;
        double[] factors = {turns};
        for (double[] level : roots) {
            double[] parents = factors;
            for (int i = 0; i < BUTTERFLIES; i++) {
                double[] twiddles = twiddles(parents[i % parents.length] / 4);
                for (int k = 0; k < twiddles.length; k++) {
                    level[i + k * BUTTERFLIES] = twiddles[k];
                }
            }
            factors = new double[4 * parents.length];
            Arrays.setAll(factors, k -> (parents[k / 4] + k % 4) / 4);
        }
        vectorTurns = factors;
    }

    /** The cosine and sine of r, r² and r³. */
    static double[] twiddles(double turns) {
        double[] twiddles = new double[6];
        for (int power = 1; power <= 3; power++) {
            twiddles[2 * power - 2] = Math.cos(2 * Math.PI * power * turns);
            twiddles[2 * power - 1] = Math.sin(2 * Math.PI * power * turns);
        }
        return twiddles;
    }

    @Override
    public void keepAsTaps(double scale) {
        splitIntoScratch();
        for (int vector = 0; vector < VECTORS; vector++) {
            // A term that wraps past x^L comes back times ζ.
            double cos = Math.cos(2 * Math.PI * vectorTurns[vector]);
            double sin = Math.sin(2 * Math.PI * vectorTurns[vector]);
            for (int lane = 0; lane < LANES; lane++) {
                double re = scratch[vector * LANES + lane] * scale;
                double im = scratch[HALF + vector * LANES + lane] * scale;
                int at = vector * ROW + lane;
                matrices[at] = re * cos - im * sin;
                matrices[at + LANES] = re;
                matrices[at + 2 * LANES] = re * sin + im * cos;
                matrices[at + 3 * LANES] = im;
            }
        }
    }

    @Override
    public void multiply() {
        splitIntoScratch();
        multiplyVectors(scratch, matrices);
        join(scratch, values, roots[2]);
        join(values, scratch, roots[1]);
        join(scratch, values, roots[0]);
    }

    private void splitIntoScratch() {
        split(values, scratch, roots[0]);
        split(scratch, values, roots[1]);
        split(values, scratch, roots[2]);
    }

    /** Four columns are written out, since an inner loop that runs more than once keeps its bounds checks. */
    private static void multiplyVectors(double[] work, double[] matrices) {
        for (int at = 0; at < HALF; at += LANES) {
            int diagonal = ROW / LANES * at + LANES;
            DoubleVector reRe = broadcast(0);
            DoubleVector imIm = reRe;
            DoubleVector reIm = reRe;
            DoubleVector imRe = reRe;
            int lane = 0;
            do {
                DoubleVector re = broadcast(work[at + lane]);
                DoubleVector im = broadcast(work[at + lane + HALF]);
                DoubleVector columnRe = load(matrices, diagonal - lane);
                DoubleVector columnIm = load(matrices, diagonal - lane + 2 * LANES);
                reRe = re.fma(columnRe, reRe);
                imIm = im.fma(columnIm, imIm);
                reIm = re.fma(columnIm, reIm);
                imRe = im.fma(columnRe, imRe);
                re = broadcast(work[at + lane + 1]);
                im = broadcast(work[at + lane + HALF + 1]);
                columnRe = load(matrices, diagonal - lane - 1);
                columnIm = load(matrices, diagonal - lane + 2 * LANES - 1);
                reRe = re.fma(columnRe, reRe);
                imIm = im.fma(columnIm, imIm);
                reIm = re.fma(columnIm, reIm);
                imRe = im.fma(columnRe, imRe);
                if (LANES > 2) {
                    re = broadcast(work[at + lane + 2]);
                    im = broadcast(work[at + lane + HALF + 2]);
                    columnRe = load(matrices, diagonal - lane - 2);
                    columnIm = load(matrices, diagonal - lane + 2 * LANES - 2);
                    reRe = re.fma(columnRe, reRe);
                    imIm = im.fma(columnIm, imIm);
                    reIm = re.fma(columnIm, reIm);
                    imRe = im.fma(columnRe, imRe);
                    re = broadcast(work[at + lane + 3]);
                    im = broadcast(work[at + lane + HALF + 3]);
                    columnRe = load(matrices, diagonal - lane - 3);
                    columnIm = load(matrices, diagonal - lane + 2 * LANES - 3);
                    reRe = re.fma(columnRe, reRe);
                    imIm = im.fma(columnIm, imIm);
                    reIm = re.fma(columnIm, reIm);
                    imRe = im.fma(columnRe, imRe);
                }
                lane += 4;
            } while (LANES > 4 && lane < LANES);
            reRe.sub(imIm).intoArray(work, at);
            reIm.add(imRe).intoArray(work, at + HALF);
        }
    }

    private static void split(double[] from, double[] to, double[] roots) {
        for (int i = 0; i < BUTTERFLIES; i++) {
            int apart = i * LANES;
            int together = 4 * i * LANES;
            DoubleVector cos1 = broadcast(roots[i]);
            DoubleVector sin1 = broadcast(roots[i + BUTTERFLIES]);
            DoubleVector cos2 = broadcast(roots[i + 2 * BUTTERFLIES]);
            DoubleVector sin2 = broadcast(roots[i + 3 * BUTTERFLIES]);
            DoubleVector cos3 = broadcast(roots[i + 4 * BUTTERFLIES]);
            DoubleVector sin3 = broadcast(roots[i + 5 * BUTTERFLIES]);
            DoubleVector re0 = load(from, apart);
            DoubleVector im0 = load(from, apart + HALF);

            DoubleVector re = load(from, apart + QUARTER);
            DoubleVector im = load(from, apart + QUARTER + HALF);
            DoubleVector re1 = re.mul(cos1).sub(im.mul(sin1));
            DoubleVector im1 = re.fma(sin1, im.mul(cos1));

            re = load(from, apart + 2 * QUARTER);
            im = load(from, apart + 2 * QUARTER + HALF);
            DoubleVector re2 = re.mul(cos2).sub(im.mul(sin2));
            DoubleVector im2 = re.fma(sin2, im.mul(cos2));

            re = load(from, apart + 3 * QUARTER);
            im = load(from, apart + 3 * QUARTER + HALF);
            DoubleVector re3 = re.mul(cos3).sub(im.mul(sin3));
            DoubleVector im3 = re.fma(sin3, im.mul(cos3));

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
    private static void join(double[] from, double[] to, double[] roots) {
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
            DoubleVector cos2 = broadcast(roots[i + 2 * BUTTERFLIES]);
            DoubleVector sin2 = broadcast(roots[i + 3 * BUTTERFLIES]);
            re.fma(cos2, im.mul(sin2)).intoArray(to, apart + 2 * QUARTER);
            im.mul(cos2).sub(re.mul(sin2)).intoArray(to, apart + 2 * QUARTER + HALF);

            evenRe = re0.sub(re2);
            evenIm = im0.sub(im2);
            oddRe = re1.sub(re3);
            oddIm = im1.sub(im3);
            re = evenRe.add(oddIm);
            im = evenIm.sub(oddRe);
            DoubleVector cos1 = broadcast(roots[i]);
            DoubleVector sin1 = broadcast(roots[i + BUTTERFLIES]);
            re.fma(cos1, im.mul(sin1)).intoArray(to, apart + QUARTER);
            im.mul(cos1).sub(re.mul(sin1)).intoArray(to, apart + QUARTER + HALF);

            re = evenRe.sub(oddIm);
            im = evenIm.add(oddRe);
            DoubleVector cos3 = broadcast(roots[i + 4 * BUTTERFLIES]);
            DoubleVector sin3 = broadcast(roots[i + 5 * BUTTERFLIES]);
            re.fma(cos3, im.mul(sin3)).intoArray(to, apart + 3 * QUARTER);
            im.mul(cos3).sub(re.mul(sin3)).intoArray(to, apart + 3 * QUARTER + HALF);
        }
    }
}
