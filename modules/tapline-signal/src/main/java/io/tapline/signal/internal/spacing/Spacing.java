package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.steps.Stateful;

/** Turns a sensor's samples, which are in order, into evenly spaced segments for the stages. */
public interface Spacing extends Stateful {
    /** Takes valid samples, whose stamps are {@code offset}, {@code offset + 1}, … periods after {@code origin}. */
    void add(long origin, int offset, double[] values, int from, int count);

    /** Notes that samples are missing, and that the sensor's clock has come to {@code stamp}. */
    void skip(long samples, long stamp);

    /** Whether a sample with this stamp would carry a segment on. */
    boolean continuesAt(long stamp);

    void endSegment();
}
