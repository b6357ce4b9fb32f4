package io.tapline.convolve.internal;

import static io.tapline.convolve.internal.VectorKernels.LANES;
import static io.tapline.convolve.internal.VectorKernels.broadcast;
import static io.tapline.convolve.internal.VectorKernels.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * {@link Polyphase} on the Vector API. It computes four outputs at once, since a window is so short that the loop's
 * overhead would cost as much as the arithmetic.
 */
final class VectorPolyphase extends Polyphase {
    VectorPolyphase(double[][] taps) {
        super(taps);
    }

    @Override
    void interpolate(double[] input, int end, double[] output, int at) {
        int period = period(end);
        int i = 0;
        for (; i + 4 * period <= end; i += 4 * period) {
            for (int a = i; a < i + period; a++) {
                long offset = fractionalPart(instants[a]);
                if (fractionalPart(instants[a + period]) == offset
                        && fractionalPart(instants[a + 2 * period]) == offset
                        && fractionalPart(instants[a + 3 * period]) == offset) {
                    interpolateAtOneOffset(input, a, period, output, at);
                } else {
                    interpolateFour(input, a, a + period, a + 2 * period, a + 3 * period, output, at);
                }
            }
        }
        for (; i < end; i += 4) {
            // Beyond the end, the last output is computed again.
            interpolateFour(
                    input, i, Math.min(i + 1, end - 1), Math.min(i + 2, end - 1), Math.min(i + 3, end - 1), output, at);
        }
    }

    /**
     * After how many outputs the first one's offset recurs. If the rates are in a simple ratio, every offset recurs with this
     * period. The search gives up at a quarter of the outputs, and returns that.
     */
    private int period(int end) {
        int period = 1;
        while (4 * period < end && fractionalPart(instants[period]) != fractionalPart(instants[0])) {
            period++;
        }
        return period;
    }

    /** Gives the same results as {@link #interpolateFour}, for outputs that share their offset and so their taps. */
    private void interpolateAtOneOffset(double[] input, int a, int period, double[] output, int at) {
        int row = row(instants[a]);
        int b = a + period;
        int c = b + period;
        int d = c + period;
        int windowA = wholePart(instants[a]);
        int windowB = wholePart(instants[b]);
        int windowC = wholePart(instants[c]);
        int windowD = wholePart(instants[d]);
        DoubleVector weight = broadcast(nextRowWeight(instants[a]));
        DoubleVector sumA = broadcast(0);
        DoubleVector sumB = sumA;
        DoubleVector sumC = sumA;
        DoubleVector sumD = sumA;
        for (int k = 0; k < length; k += LANES) {
            DoubleVector taps = load(table, row + length + k).fma(weight, load(table, row + k));
            sumA = taps.fma(load(input, windowA + k), sumA);
            sumB = taps.fma(load(input, windowB + k), sumB);
            sumC = taps.fma(load(input, windowC + k), sumC);
            sumD = taps.fma(load(input, windowD + k), sumD);
        }
        output[at + a] = sumA.reduceLanes(VectorOperators.ADD);
        output[at + b] = sumB.reduceLanes(VectorOperators.ADD);
        output[at + c] = sumC.reduceLanes(VectorOperators.ADD);
        output[at + d] = sumD.reduceLanes(VectorOperators.ADD);
    }

    private void interpolateFour(double[] input, int a, int b, int c, int d, double[] output, int at) {
        int windowA = wholePart(instants[a]);
        int windowB = wholePart(instants[b]);
        int windowC = wholePart(instants[c]);
        int windowD = wholePart(instants[d]);
        int rowA = row(instants[a]);
        int rowB = row(instants[b]);
        int rowC = row(instants[c]);
        int rowD = row(instants[d]);
        DoubleVector weightA = broadcast(nextRowWeight(instants[a]));
        DoubleVector weightB = broadcast(nextRowWeight(instants[b]));
        DoubleVector weightC = broadcast(nextRowWeight(instants[c]));
        DoubleVector weightD = broadcast(nextRowWeight(instants[d]));
        DoubleVector sumA = broadcast(0);
        DoubleVector sumB = sumA;
        DoubleVector sumC = sumA;
        DoubleVector sumD = sumA;
        for (int k = 0; k < length; k += LANES) {
            sumA = load(table, rowA + length + k)
                    .fma(weightA, load(table, rowA + k))
                    .fma(load(input, windowA + k), sumA);
            sumB = load(table, rowB + length + k)
                    .fma(weightB, load(table, rowB + k))
                    .fma(load(input, windowB + k), sumB);
            sumC = load(table, rowC + length + k)
                    .fma(weightC, load(table, rowC + k))
                    .fma(load(input, windowC + k), sumC);
            sumD = load(table, rowD + length + k)
                    .fma(weightD, load(table, rowD + k))
                    .fma(load(input, windowD + k), sumD);
        }
        output[at + a] = sumA.reduceLanes(VectorOperators.ADD);
        output[at + b] = sumB.reduceLanes(VectorOperators.ADD);
        output[at + c] = sumC.reduceLanes(VectorOperators.ADD);
        output[at + d] = sumD.reduceLanes(VectorOperators.ADD);
    }
}
