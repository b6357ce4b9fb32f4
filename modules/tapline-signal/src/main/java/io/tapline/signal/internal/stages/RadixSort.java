package io.tapline.signal.internal.stages;

import java.util.Arrays;

/**
 * Orders values by a radix sort of their {@link SortedValues#keyOf keys}, which has no branch that noise could make
 * unpredictable. The highest three bytes of the keys' range nearly always suffice. Not thread-safe.
 */
final class RadixSort {
    private static final int BUCKETS = 256;
    private static final int DIGITS = 3;
    private static final int BITS = DIGITS * Byte.SIZE;

    /** For each digit, how many keys have each value there. */
    private final int[] counts = new int[DIGITS * BUCKETS];

    private long[] keys = {};
    private int[] order = {};
    private int[] spare = {};

    /** The values' indices, counted from {@code from}, in ascending order of value. The next call reuses the array. */
    int[] order(double[] values, int from, int size) {
        if (keys.length < size) {
            keys = new long[size];
            order = new int[size];
            spare = new int[size];
        }
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (int i = 0; i < size; i++) {
            long key = SortedValues.keyOf(values[from + i]);
            least = Math.min(least, key);
            most = Math.max(most, key);
            keys[i] = key;
            order[i] = i;
        }
        int rangeBits = Long.SIZE - Long.numberOfLeadingZeros(most - least);
        sortByBits(least, Math.max(0, rangeBits - BITS), size);
        if (!finishByInsertion(size)) {
            for (int shift = 0; shift < rangeBits; shift += BITS) {
                sortByBits(least, shift, size);
            }
        }
        return order;
    }

    /** A stable sort by the {@link #BITS} from {@code shift} up, of each key's distance from the least. */
    private void sortByBits(long least, int shift, int size) {
        Arrays.fill(counts, 0);
        for (int i = 0; i < size; i++) {
            int bits = (int) ((keys[i] - least) >>> shift);
            for (int digit = 0; digit < DIGITS; digit++) {
                counts[bucket(bits, digit)]++;
            }
        }
        for (int digit = 0; digit < DIGITS; digit++) {
            sortByDigit(least, shift, digit, size);
        }
    }

    private void sortByDigit(long least, int shift, int digit, int size) {
        int start = 0;
        for (int bucket = digit * BUCKETS; bucket < (digit + 1) * BUCKETS; bucket++) {
            int count = counts[bucket];
            counts[bucket] = start;
            start += count;
        }
        int[] sorted = spare;
        for (int i = 0; i < size; i++) {
            int index = order[i];
            sorted[counts[bucket((int) ((keys[index] - least) >>> shift), digit)]++] = index;
        }
        spare = order;
        order = sorted;
    }

    private static int bucket(int bits, int digit) {
        return digit * BUCKETS + ((bits >>> (digit * Byte.SIZE)) & (BUCKETS - 1));
    }

    /** Gives up if many keys are out of order, as when an outlier has stretched the range. */
    private boolean finishByInsertion(int size) {
        int movesLeft = 4 * size;
        for (int i = 1; i < size && movesLeft > 0; i++) {
            int index = order[i];
            for (int to = i; to > 0 && keys[order[to - 1]] > keys[index]; to--, movesLeft--) {
                order[to] = order[to - 1];
                order[to - 1] = index;
            }
        }
        return movesLeft > 0;
    }
}
