package io.tapline.convolve.internal;

/** The direct sum in plain Java. */
final class PortableDirectSum implements DirectSum {
    private final double[] reversedTaps;

    PortableDirectSum(double[] reversedTaps) {
        this.reversedTaps = reversedTaps;
    }

    @Override
    public void convolve(double[] input, int from, int step, double[] output, int at, int count) {
        int i = 0;
        for (; i + 4 <= count; i += 4) {
            fourOutputs(input, from + i * step, step, output, at + i);
        }
        for (; i < count; i++) {
            double sum = 0;
            for (int k = 0; k < reversedTaps.length; k++) {
                sum += reversedTaps[k] * input[from + i * step + k];
            }
            output[at + i] = sum;
        }
    }

    /** Four independent sums, so that no addition waits for the one before it. */
    private void fourOutputs(double[] input, int from, int step, double[] output, int at) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int k = 0; k < reversedTaps.length; k++) {
            double tap = reversedTaps[k];
            sum0 += tap * input[from + k];
            sum1 += tap * input[from + step + k];
            sum2 += tap * input[from + 2 * step + k];
            sum3 += tap * input[from + 3 * step + k];
        }
        output[at] = sum0;
        output[at + 1] = sum1;
        output[at + 2] = sum2;
        output[at + 3] = sum3;
    }

    @Override
    public double cost(int step, int count) {
        return count * (3 + 0.7 * reversedTaps.length);
    }
}
