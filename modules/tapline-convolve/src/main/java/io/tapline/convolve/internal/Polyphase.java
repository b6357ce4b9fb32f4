package io.tapline.convolve.internal;

/**
 * Polyphase interpolation: computes a signal between its samples, from a table of taps for evenly spaced phases.
 * Callers first {@link #place} the instants that they want, and then {@link #compute} them as a batch. Not thread-safe.
 */
public class Polyphase {
    /** The most outputs that can be placed before they must be computed. */
    private static final int BATCH = 256;

    /** Instants are added up with this many more bits than are kept, so that rounding errors do not build up. */
    private static final int GUARD_BITS = 20;

    private static final double FINE_UNITS_PER_SAMPLE = 1L << (Integer.SIZE + GUARD_BITS);

    /** For each phase, its taps, followed by their differences from the next phase's taps. */
    final double[] table;

    final int length;

    /**
     * Each placed output's instant, in fixed point with 32 bits after the point. The whole part is the index at which its
     * window begins in the input. The fractional part, its <i>offset</i> between two samples, selects the taps. The rounding
     * error is far below that of the filter.
     */
    final long[] instants = new long[BATCH];

    private final int phases;
    private int placed;

    /** Of the P + 1 rows, row p has the taps for the instant p/P. A row's length is a multiple of 8. */
    Polyphase(double[][] taps) {
        length = taps[0].length;
        phases = taps.length - 1;
        table = new double[2 * length * taps.length];
        for (int phase = 0; phase <= phases; phase++) {
            for (int k = 0; k < length; k++) {
                table[2 * length * phase + k] = taps[phase][k];
                table[2 * length * phase + length + k] = taps[Math.min(phase + 1, phases)][k] - taps[phase][k];
            }
        }
    }

    /** How many more outputs can be placed. */
    public final int room() {
        return BATCH - placed;
    }

    /**
     * Asks for the values at the instants t = start + i·step, for {@code count} values of i from {@code first} on. Each t
     * is at least 0 and below 1,024, and its window begins at the input's index {@code from} + ⌊t⌋.
     */
    public final void place(int from, double start, double step, long first, int count) {

        long fineStep = (long) (step * FINE_UNITS_PER_SAMPLE);
        long instant = (long) (start * FINE_UNITS_PER_SAMPLE) + first * fineStep + (1L << (GUARD_BITS - 1));
        long origin = (long) from << Integer.SIZE;
        int end = placed + count;
        // With "<", the JIT would unroll this loop, which is too short to gain by that.
        for (int i = placed; i != end; i++, instant += fineStep) {
            instants[i] = origin + (instant >> GUARD_BITS);
        }
        placed = end;
    }

    /** Writes the placed outputs to {@code output}, from {@code at} on, and returns their number. */
    public final int compute(double[] input, double[] output, int at) {
        int count = placed;
        placed = 0;
        interpolate(input, count, output, at);
        return count;
    }

    void interpolate(double[] input, int end, double[] output, int at) {
        for (int i = 0; i < end; i++) {
            int window = wholePart(instants[i]);
            int row = row(instants[i]);
            double sum = 0;
            double change = 0;
            for (int k = 0; k < length; k++) {
                sum += input[window + k] * table[row + k];
                change += input[window + k] * table[row + length + k];
            }
            output[at + i] = sum + nextRowWeight(instants[i]) * change;
        }
    }

    static int wholePart(long fixedPoint) {
        return (int) (fixedPoint >> Integer.SIZE);
    }

    static long fractionalPart(long fixedPoint) {
        return fixedPoint & 0xFFFFFFFFL;
    }

    /** Where the last row at or before the instant begins in the table. */
    final int row(long instant) {
        return 2 * length * wholePart(fractionalPart(instant) * phases);
    }

    /** The weight of the next row in the instant's taps, from 0 to 1. */
    final double nextRowWeight(long instant) {
        return fractionalPart(fractionalPart(instant) * phases) * 0x1p-32;
    }
}
