package io.tapline.signal.internal.steps;

/** Takes evenly spaced segments, run by run, and hands what it makes of them to the next step. */
public interface Step {
    /** The most values that a step makes before it hands them on, so that no input needs much memory. */
    int PIECE = 1 << 16;

    /** Takes the segment's next positions. Only the last steps may keep or change their array, until {@link #flush}. */
    void add(SampleRun run);

    /** Hands on all that can be computed. */
    void flush();

    /** Hands on the segment's tail. The next run starts at position 0. */
    void endSegment();
}
