package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.VectorKernels.LANES;
import static io.tapline.convolve.internal.VectorKernels.SPECIES;
import static io.tapline.convolve.internal.VectorKernels.broadcast;
import static io.tapline.convolve.internal.VectorKernels.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The direct sum on the Vector API. For many consecutive outputs, each lane computes one output, and eight vectors of
 * them form a <i>strip</i>. Otherwise each output is a dot product, with one tap in each lane.
 */
final class VectorDirectSum implements DirectSum {
    /** Eight sums in flight hide the latency of a multiply-add. */
    private static final int STRIP = 8 * LANES;

    private final double[] reversedTaps;

    /** The number of taps that fill whole vectors, leaving at least one for {@link #lastTaps}. */
    private final int whole;

    /** The taps for a window's last vector: zeros where it overlaps the whole vectors, and then the remaining taps. */
    private final double[] lastTaps = new double[LANES];

    /** Used if the filter has no more taps than a vector has lanes. */
    private final ConvolutionKernel plain;

    VectorDirectSum(double[] reversedTaps) {
        this.reversedTaps = reversedTaps;
        whole = (reversedTaps.length - 1) & -LANES;
        int left = reversedTaps.length - whole;
        System.arraycopy(reversedTaps, whole, lastTaps, LANES - left, left);
        plain = new PortableDirectSum(reversedTaps);
    }

    @Override
    public void convolve(double[] input, int from, int step, double[] output, int at, int count) {
        int stripped = inStrips(step, count);
        for (int i = 0; i < stripped; i += STRIP) {
            // The last strip may overlap the one before it.
            int first = Math.min(i, stripped - STRIP);
            strip(input, from + first, output, at + first);
        }
        if (whole == 0) {
            plain.convolve(input, from + stripped, step, output, at + stripped, count - stripped);
            return;
        }
        int i = stripped;
        for (; i + 4 <= count; i += 4) {
            fourDotProducts(input, from + i * step, step, output, at + i);
        }
        for (; i < count; i++) {
            output[at + i] = dotProduct(input, from + i * step);
        }
    }

    @Override
    public double cost(int step, int count) {
        int stripped = inStrips(step, count);
        int strips = (stripped + STRIP - 1) / STRIP;
        return strips * stripCost() + (count - stripped) * dotProductCost();
    }

    /** How many of the first outputs are computed in strips. */
    private int inStrips(int step, int count) {
        if (step > 1 || count < STRIP) {
            return 0;
        }
        int left = count % STRIP;
        return left * dotProductCost() < stripCost() ? count - left : count;
    }

    private double stripCost() {
        return 30 + 4.8 * reversedTaps.length;
    }

    private double dotProductCost() {
        return 12 + 1.0 * reversedTaps.length / LANES;
    }

    /**
     * Computes one strip. Three taps that are one vector apart share their loads, since most loads are unaligned and
     * cost more than a multiply-add. The last loop avoids the {@code load} helper, because with more calls the JIT
     * stops inlining and allocates vectors on the heap.
     */
    private void strip(double[] input, int from, double[] output, int at) {
        DoubleVector sum0 = broadcast(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        DoubleVector sum4 = sum0;
        DoubleVector sum5 = sum0;
        DoubleVector sum6 = sum0;
        DoubleVector sum7 = sum0;
        int triples = reversedTaps.length / (3 * LANES) * LANES;
        for (int triple = 0; triple < triples; triple++) {
            int k = triple + 2 * (triple & -LANES);
            DoubleVector first = broadcast(reversedTaps[k]);
            DoubleVector second = broadcast(reversedTaps[k + LANES]);
            DoubleVector third = broadcast(reversedTaps[k + 2 * LANES]);
            int i = from + k;
            DoubleVector x0 = load(input, i);
            DoubleVector x1 = load(input, i + LANES);
            DoubleVector x2 = load(input, i + 2 * LANES);
            sum0 = x2.fma(third, x1.fma(second, x0.fma(first, sum0)));
            x0 = load(input, i + 3 * LANES);
            sum1 = x0.fma(third, x2.fma(second, x1.fma(first, sum1)));
            x1 = load(input, i + 4 * LANES);
            sum2 = x1.fma(third, x0.fma(second, x2.fma(first, sum2)));
            x2 = load(input, i + 5 * LANES);
            sum3 = x2.fma(third, x1.fma(second, x0.fma(first, sum3)));
            x0 = load(input, i + 6 * LANES);
            sum4 = x0.fma(third, x2.fma(second, x1.fma(first, sum4)));
            x1 = load(input, i + 7 * LANES);
            sum5 = x1.fma(third, x0.fma(second, x2.fma(first, sum5)));
            x2 = load(input, i + 8 * LANES);
            sum6 = x2.fma(third, x1.fma(second, x0.fma(first, sum6)));
            x0 = load(input, i + 9 * LANES);
            sum7 = x0.fma(third, x2.fma(second, x1.fma(first, sum7)));
        }
        for (int k = 3 * triples; k < reversedTaps.length; k++) {
            DoubleVector tap = DoubleVector.broadcast(SPECIES, reversedTaps[k]);
            int i = from + k;
            sum0 = DoubleVector.fromArray(SPECIES, input, i).fma(tap, sum0);
            sum1 = DoubleVector.fromArray(SPECIES, input, i + LANES).fma(tap, sum1);
            sum2 = DoubleVector.fromArray(SPECIES, input, i + 2 * LANES).fma(tap, sum2);
            sum3 = DoubleVector.fromArray(SPECIES, input, i + 3 * LANES).fma(tap, sum3);
            sum4 = DoubleVector.fromArray(SPECIES, input, i + 4 * LANES).fma(tap, sum4);
            sum5 = DoubleVector.fromArray(SPECIES, input, i + 5 * LANES).fma(tap, sum5);
            sum6 = DoubleVector.fromArray(SPECIES, input, i + 6 * LANES).fma(tap, sum6);
            sum7 = DoubleVector.fromArray(SPECIES, input, i + 7 * LANES).fma(tap, sum7);
        }
        sum0.intoArray(output, at);
        sum1.intoArray(output, at + LANES);
        sum2.intoArray(output, at + 2 * LANES);
        sum3.intoArray(output, at + 3 * LANES);
        sum4.intoArray(output, at + 4 * LANES);
        sum5.intoArray(output, at + 5 * LANES);
        sum6.intoArray(output, at + 6 * LANES);
        sum7.intoArray(output, at + 7 * LANES);
    }

    private void fourDotProducts(double[] input, int from, int step, double[] output, int at) {
        int last = from + reversedTaps.length - LANES;
        DoubleVector taps = load(lastTaps, 0);
        DoubleVector sum0 = load(input, last).mul(taps);
        DoubleVector sum1 = load(input, last + step).mul(taps);
        DoubleVector sum2 = load(input, last + 2 * step).mul(taps);
        DoubleVector sum3 = load(input, last + 3 * step).mul(taps);
        int from1 = from + step;
        int from2 = from1 + step;
        int from3 = from2 + step;
        for (int k = 0; k < whole; k += LANES) {
            taps = load(reversedTaps, k);
            sum0 = load(input, from + k).fma(taps, sum0);
            sum1 = load(input, from1 + k).fma(taps, sum1);
            sum2 = load(input, from2 + k).fma(taps, sum2);
            sum3 = load(input, from3 + k).fma(taps, sum3);
        }
        output[at] = sum0.reduceLanes(VectorOperators.ADD);
        output[at + 1] = sum1.reduceLanes(VectorOperators.ADD);
        output[at + 2] = sum2.reduceLanes(VectorOperators.ADD);
        output[at + 3] = sum3.reduceLanes(VectorOperators.ADD);
    }

    private double dotProduct(double[] input, int from) {
        DoubleVector even = load(input, from + reversedTaps.length - LANES).mul(load(lastTaps, 0));
        DoubleVector odd = broadcast(0);
        int k = 0;
        for (; k < whole - LANES; k += 2 * LANES) {
            even = load(input, from + k).fma(load(reversedTaps, k), even);
            odd = load(input, from + k + LANES).fma(load(reversedTaps, k + LANES), odd);
        }
        if (k < whole) {
            odd = load(input, from + k).fma(load(reversedTaps, k), odd);
        }
        return even.add(odd).reduceLanes(VectorOperators.ADD);
    }
}
