package io.tapline.signal.internal.stages;

import java.util.Arrays;

/**
 * The running median of many windows at once. It sorts a stretch of the input, which makes a window a set of ranks, one
 * bit each. From one window to the next, the median then moves by at most one set bit.
 *
 * <p>It remembers nothing between calls, so a thread's sensors share one.
 */
final class RankMedian implements WindowKernel {
    private final int length;

    /** The most windows in a stretch. More would share the sort better, but leave the set bits farther apart. */
    private final int mostWindows;

    private final RadixSort sort = new RadixSort();
    private int[] ranks = {};
    private long[] window = {};

    RankMedian(int length) {
        this.length = length;
        mostWindows = Math.max(1024, 8 * length);
    }

    @Override
    public void slide(Windows windows, int count) {
        int stretches = (count + mostWindows - 1) / mostWindows;
        for (int done = 0; stretches > 0; stretches--) {
            int taken = (count - done) / stretches;
            slide(windows.input(), windows.from() + done, windows.output(), done, taken);
            done += taken;
        }
    }

    private void slide(double[] input, int from, double[] output, int at, int count) {
        int[] order = rank(input, from, count + length - 1);
        Arrays.fill(window, 0);
        for (int i = 0; i < length; i++) {
            flip(ranks[i]);
        }
        int median = -1;
        for (int i = 0; i <= length / 2; i++) {
            median = above(median);
        }
        output[at] = input[from + order[median]];
        for (int i = 1; i < count; i++) {
            int leaving = ranks[i - 1];
            int entering = ranks[i + length - 1];
            flip(leaving);
            flip(entering);
            if (entering > median && leaving <= median) {
                median = above(median);
            } else if (entering < median && leaving >= median) {
                median = below(median);
            }
            output[at + i] = input[from + order[median]];
        }
    }

    /** Sets the {@link #ranks}, and returns the index that has each rank. */
    private int[] rank(double[] input, int from, int size) {
        if (ranks.length < size) {
            ranks = new int[size];
            window = new long[size / Long.SIZE + 1];
        }
        int[] order = sort.order(input, from, size);
        for (int rank = 0; rank < size; rank++) {
            ranks[order[rank]] = rank;
        }
        return order;
    }

    private void flip(int rank) {
        window[rank >> 6] ^= 1L << rank;
    }

    /** The window's next higher rank, which must exist. */
    private int above(int rank) {
        int word = (rank + 1) >> 6;
        long bits = window[word] & (-1L << (rank + 1));
        while (bits == 0) {
            bits = window[++word];
        }
        return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
    }

    /** The window's next lower rank, which must exist. */
    private int below(int rank) {
        int word = (rank - 1) >> 6;
        long bits = window[word] & (-1L >>> -rank);
        while (bits == 0) {
            bits = window[--word];
        }
        return word * Long.SIZE + Long.SIZE - 1 - Long.numberOfLeadingZeros(bits);
    }
}
