package io.tapline.convolve.internal;

import org.jspecify.annotations.Nullable;

/**
 * Overlap-save convolution: it cuts the input into overlapping blocks, convolves each by FFT, and keeps the results
 * that the wrap-around has not affected.
 */
final class OverlapSave implements ConvolutionKernel {
    /**
     * The number of block sizes, each twice the previous one. Beyond 16 times the smallest, a larger block saves no
     * work.
     */
    private static final int SIZES = 5;

    private static final int NO_BLOCK = -1;

    private final double[] taps;
    private final Kernels kernels;
    private final boolean allowsDirectSum;
    private final DirectSum direct;
    private final int smallest;
    private final double[] blockCosts = new double[SIZES];
    private final @Nullable FftBlock[] blocks = new FftBlock[SIZES];

    /** With {@code allowsDirectSum}, the direct sum is used where there are too few outputs to be worth an FFT. */
    OverlapSave(double[] taps, Kernels kernels, boolean allowsDirectSum) {
        this.taps = taps;
        this.kernels = kernels;
        this.allowsDirectSum = allowsDirectSum;
        direct = kernels.sumOf(taps);
        smallest = Math.max(kernels.smallestBlock(), 2 * Integer.highestOneBit(taps.length));
        for (int size = 0; size < SIZES; size++) {
            blockCosts[size] = kernels.blockCost(smallest << size);
        }
    }

    @Override
    public void convolve(double[] input, int from, int step, double[] output, int at, int count) {
        int done = 0;
        int size = NO_BLOCK;
        while (done < count) {
            // Choosing takes a twentieth of a small block's time, and only the end of a call changes the choice.
            if (done == 0 || count - done < 2L * capacity(SIZES - 1, step)) {
                size = bestSize(step, count - done);
            }
            int outputs = size == NO_BLOCK ? count - done : Math.min(count - done, capacity(size, step));
            int start = from + done * step;
            if (size != NO_BLOCK && block(size).convolve(input, start, (outputs - 1) * step + taps.length)) {
                block(size).copyResults(taps.length - 1, step, output, at + done, outputs);
            } else {
                // An FFT spreads a NaN or an overflow over its whole block. The direct sum confines it to the outputs
                // whose taps reach it.
                direct.convolve(input, start, step, output, at + done, outputs);
            }
            done += outputs;
        }
    }

    /**
     * Chooses the next block's size. Each size is costed for as many full blocks as fit, plus the cheapest way to
     * finish.
     */
    private int bestSize(int step, int count) {
        int best = NO_BLOCK;
        double least = sumCost(step, count);
        for (int size = 0; size < SIZES && blockCosts[size] < least; size++) {
            int capacity = capacity(size, step);
            int full = Math.max(1, count / capacity);
            double cost = full * blockCosts[size] + endCost(step, count - full * capacity);
            if (cost < least) {
                least = cost;
                best = size;
            }
        }
        return best;
    }

    /** The cost of the last outputs, by the direct sum or by one block, whichever is cheaper. */
    private double endCost(int step, int count) {
        if (count <= 0) {
            return 0;
        }
        int size = 0;
        while (capacity(size, step) < count) {
            size++;
        }
        return Math.min(sumCost(step, count), blockCosts[size]);
    }

    private double sumCost(int step, int count) {
        return allowsDirectSum ? direct.cost(step, count) : Double.POSITIVE_INFINITY;
    }

    private int capacity(int size, int step) {
        int valid = (smallest << size) - taps.length + 1;
        return step == 1 ? valid : (valid - 1) / step + 1;
    }

    private FftBlock block(int size) {
        FftBlock block = blocks[size];
        if (block == null) {
            block = new FftBlock(kernels.butterflies(), taps, smallest << size);
            blocks[size] = block;
        }
        return block;
    }
}
