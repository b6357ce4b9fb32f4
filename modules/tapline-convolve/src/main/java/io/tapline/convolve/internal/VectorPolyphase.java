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
                int row = rows[a];
                if (rows[a + period] == row && rows[a + 2 * period] == row && rows[a + 3 * period] == row) {
                    interpolateInOneRow(input, a, period, output, at);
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

    /** How many outputs later the first one's row returns. If the rates are in a simple ratio, all rows return so. */
    private int period(int end) {
        int period = 1;
        while (4 * period < end && rows[period] != rows[0]) {
            period++;
        }
        return period;
    }

    /** Gives the same results as {@link #interpolateFour} with half the loads, which are what takes the time. */
    private void interpolateInOneRow(double[] input, int a, int period, double[] output, int at) {
        int row = rows[a];
        int b = a + period;
        int c = b + period;
        int d = c + period;
        int windowA = windows[a];
        int windowB = windows[b];
        int windowC = windows[c];
        int windowD = windows[d];
        DoubleVector fractionA = broadcast(fractions[a]);
        DoubleVector fractionB = broadcast(fractions[b]);
        DoubleVector fractionC = broadcast(fractions[c]);
        DoubleVector fractionD = broadcast(fractions[d]);

        DoubleVector sumA = broadcast(0);
        DoubleVector sumB = sumA;
        DoubleVector sumC = sumA;
        DoubleVector sumD = sumA;
        for (int k = 0; k < length; k += LANES) {
            DoubleVector taps = load(table, row + k);
            DoubleVector changes = load(table, row + length + k);
            sumA = changes.fma(fractionA, taps).fma(load(input, windowA + k), sumA);
            sumB = changes.fma(fractionB, taps).fma(load(input, windowB + k), sumB);
            sumC = changes.fma(fractionC, taps).fma(load(input, windowC + k), sumC);
            sumD = changes.fma(fractionD, taps).fma(load(input, windowD + k), sumD);
        }
        output[at + a] = sumA.reduceLanes(VectorOperators.ADD);
        output[at + b] = sumB.reduceLanes(VectorOperators.ADD);
        output[at + c] = sumC.reduceLanes(VectorOperators.ADD);
        output[at + d] = sumD.reduceLanes(VectorOperators.ADD);
    }

    private void interpolateFour(double[] input, int a, int b, int c, int d, double[] output, int at) {
        int windowA = windows[a];
        int windowB = windows[b];
        int windowC = windows[c];
        int windowD = windows[d];
        int rowA = rows[a];
        int rowB = rows[b];
        int rowC = rows[c];
        int rowD = rows[d];
        DoubleVector fractionA = broadcast(fractions[a]);
        DoubleVector fractionB = broadcast(fractions[b]);
        DoubleVector fractionC = broadcast(fractions[c]);
        DoubleVector fractionD = broadcast(fractions[d]);
        DoubleVector sumA = broadcast(0);
        DoubleVector sumB = sumA;
        DoubleVector sumC = sumA;
        DoubleVector sumD = sumA;
        for (int k = 0; k < length; k += LANES) {
            sumA = load(table, rowA + length + k)
                    .fma(fractionA, load(table, rowA + k))
                    .fma(load(input, windowA + k), sumA);
            sumB = load(table, rowB + length + k)
                    .fma(fractionB, load(table, rowB + k))
                    .fma(load(input, windowB + k), sumB);
            sumC = load(table, rowC + length + k)
                    .fma(fractionC, load(table, rowC + k))
                    .fma(load(input, windowC + k), sumC);
            sumD = load(table, rowD + length + k)
                    .fma(fractionD, load(table, rowD + k))
                    .fma(load(input, windowD + k), sumD);
        }
        output[at + a] = sumA.reduceLanes(VectorOperators.ADD);
        output[at + b] = sumB.reduceLanes(VectorOperators.ADD);
        output[at + c] = sumC.reduceLanes(VectorOperators.ADD);
        output[at + d] = sumD.reduceLanes(VectorOperators.ADD);
    }
}
