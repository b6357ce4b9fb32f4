package io.tapline.signal.internal.steps;

/**
 * Takes evenly spaced segments, run by run, and hands what it makes of them to the next step.
 *
 * <p>A run's array belongs to its sender, which uses it again. A step that computes new values writes them to an array of
 * its own. Hidden runs, which bridge gaps, count as input, and their results must stay hidden.
 */
public interface Step {
    /** The most values that a step makes before it hands them on, so that no input needs much memory. */
    int PIECE = 1 << 16;

    /** A last step that emits nothing. */
    Step NOWHERE = new Step() {
        @Override
        public void add(SampleRun run) {}

        @Override
        public void flush() {}

        @Override
        public void endSegment() {}
    };

    /** Takes the segment's next samples. Only the output steps may keep or change the array, until {@link #flush}. */
    void add(SampleRun run);

    /** Hands on all that can be computed, and flushes the next step. */
    void flush();

    /** Hands on the segment's tail, and ends the next step's segment. The next run starts at position 0. */
    void endSegment();

    /**
     * A hint that about this many samples are coming, followed by a {@link #flush} before any other sensor's. It lets the
     * step work in an array that all sensors share.
     */
    default void expect(int samples) {}
}
