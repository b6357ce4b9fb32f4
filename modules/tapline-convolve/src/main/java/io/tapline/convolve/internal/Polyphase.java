package io.tapline.convolve.internal;

/**
 * Polyphase interpolation: computes a signal between its samples, from a table of taps for evenly spaced phases.
 * Callers first {@link #place} the instants that they want, and then {@link #compute} them as a batch. Not thread-safe.
 */
public class Polyphase {
    /** The most outputs that can be placed before they must be computed. */
    private static final int BATCH = 256;

    /** For each phase, its taps, followed by their differences from the next phase's taps. */
    final double[] table;

    final int length;

    /**
     * For each placed output: where its input window and its table row begin, and the fraction of the way to the next
     * row.
     */
    final int[] windows = new int[BATCH];

    final int[] rows = new int[BATCH];
    final double[] fractions = new double[BATCH];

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
     * Asks for the values at the instants t = start + i·step, for {@code count} values of i from {@code first} on. No t
     * is negative, and its window begins at the input's index {@code from} + ⌊t⌋.
     */
    public final void place(int from, double start, double step, long first, int count) {
        double index = (double) first;
        for (int i = placed; i < placed + count; i++, index++) {
            double instant = start + index * step;
            double whole = Math.floor(instant);
            double phase = (instant - whole) * phases;
            double row = Math.floor(phase);
            windows[i] = from + (int) whole;
            rows[i] = 2 * length * (int) row;
            fractions[i] = phase - row;
        }
        placed += count;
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
            double sum = 0;
            double change = 0;
            for (int k = 0; k < length; k++) {
                sum += input[windows[i] + k] * table[rows[i] + k];
                change += input[windows[i] + k] * table[rows[i] + length + k];
            }
            output[at + i] = sum + fractions[i] * change;
        }
    }
}
