package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.VectorFftLeaf.HALF;
import static io.tapline.convolve.internal.VectorKernels.LANES;
import static io.tapline.convolve.internal.VectorKernels.broadcast;
import static io.tapline.convolve.internal.VectorKernels.load;

import jdk.incubator.vector.DoubleVector;

/** {@link Butterflies} on the Vector API. They are written out, since a helper that returned two vectors would allocate. */
final class VectorButterflies implements Butterflies {
    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public PolynomialRemainder leaf(double[] values, double turns, double[] scratch) {
        return new VectorFftLeaf(values, turns, scratch);
    }

    @Override
    public void splitInTwo(double[] part0, double[] part1) {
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

    @Override
    public void joinTwo(double[] part0, double[] part1) {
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

    @Override
    public void splitInFour(double[] roots, double[] part0, double[] part1, double[] part2, double[] part3) {
        DoubleVector tan1 = broadcast(roots[0]);
        DoubleVector sin1 = broadcast(roots[1]);
        DoubleVector tan2 = broadcast(roots[2]);
        DoubleVector sin2 = broadcast(roots[3]);
        DoubleVector tan3 = broadcast(roots[4]);
        DoubleVector sin3 = broadcast(roots[5]);
        for (int at = 0; at < HALF; at += LANES) {
            DoubleVector re0 = load(part0, at);
            DoubleVector im0 = load(part0, at + HALF);

            DoubleVector im1 = load(part1, at + HALF);
            DoubleVector re1 = im1.fma(tan1, load(part1, at));
            im1 = re1.fma(sin1, im1);
            re1 = im1.fma(tan1, re1);

            DoubleVector im2 = load(part2, at + HALF);
            DoubleVector re2 = im2.fma(tan2, load(part2, at));
            im2 = re2.fma(sin2, im2);
            re2 = im2.fma(tan2, re2);

            DoubleVector im3 = load(part3, at + HALF);
            DoubleVector re3 = im3.fma(tan3, load(part3, at));
            im3 = re3.fma(sin3, im3);
            re3 = im3.fma(tan3, re3);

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

    @Override
    public void joinFour(double[] roots, double[] part0, double[] part1, double[] part2, double[] part3) {
        DoubleVector tan1 = broadcast(roots[0]);
        DoubleVector sin1 = broadcast(roots[1]);
        DoubleVector tan2 = broadcast(roots[2]);
        DoubleVector sin2 = broadcast(roots[3]);
        DoubleVector tan3 = broadcast(roots[4]);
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
            im = re.fma(tan2, im);
            re = im.fma(sin2, re);
            re.intoArray(part2, at);
            re.fma(tan2, im).intoArray(part2, at + HALF);

            evenRe = re0.sub(re2);
            evenIm = im0.sub(im2);
            oddRe = re1.sub(re3);
            oddIm = im1.sub(im3);
            re = evenRe.add(oddIm);
            im = evenIm.sub(oddRe);
            im = re.fma(tan1, im);
            re = im.fma(sin1, re);
            re.intoArray(part1, at);
            re.fma(tan1, im).intoArray(part1, at + HALF);

            re = evenRe.sub(oddIm);
            im = evenIm.add(oddRe);
            im = re.fma(tan3, im);
            re = im.fma(sin3, re);
            re.intoArray(part3, at);
            re.fma(tan3, im).intoArray(part3, at + HALF);
        }
    }
}
