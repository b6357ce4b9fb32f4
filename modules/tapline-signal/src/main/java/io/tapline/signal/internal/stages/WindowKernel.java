package io.tapline.signal.internal.stages;

import java.util.function.IntConsumer;

/**
 * Computes a {@link WindowStage}'s outputs from its windows. Each call's windows follow the last call's. What a kernel
 * remembers of them is never stored: after a restore, a new one starts from its first window.
 */
public interface WindowKernel {
    /**
     * Windows of one segment, and where their results go.
     *
     * @param from where in {@code input} the first window begins; each next one begins {@code step} later
     * @param back how far into a window the sample lies whose output it gives
     * @param knownFrom where in {@code input} the extension before the segment ends
     * @param knownTo where the extension after it begins
     * @param replaced takes the index of each output that stands in for its input
     */
    record Windows(
            double[] input,
            int from,
            int step,
            double[] output,
            int back,
            int knownFrom,
            int knownTo,
            IntConsumer replaced) {}

    /** Sets the first {@code count} outputs. */
    void slide(Windows windows, int count);

    /** Whether it takes windows that are more than one sample apart. */
    default boolean skips() {
        return false;
    }

    /** An estimate of the heap that it takes for its sensor. */
    default long heapBytes() {
        return 0;
    }
}
