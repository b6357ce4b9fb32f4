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
        for (int i = 0; i < end; i += 4) {
            // Beyond the end, the last output is computed again.
            interpolateFour(
                    input, i, Math.min(i + 1, end - 1), Math.min(i + 2, end - 1), Math.min(i + 3, end - 1), output, at);
        }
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
