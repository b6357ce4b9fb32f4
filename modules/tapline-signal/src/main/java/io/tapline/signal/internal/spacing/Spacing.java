package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.steps.Stateful;

/** Turns a sensor's samples, which are in order, into evenly spaced segments for the stages. */
public interface Spacing extends Stateful {
    /** Takes valid samples, whose stamps are {@code offset}, {@code offset + 1}, … periods after {@code origin}. */
    void add(long origin, int offset, double[] values, int from, int count);

    /** Takes valid samples whose stamps are listed from index {@code first} on. No gap between them ends a segment. */
    default void addListed(long[] stamps, int first, double[] values, int from, int count) {
        for (int i = 0; i < count; i++) {
            add(stamps[first + i], 0, values, from + i, 1);
        }
    }

    /** Notes that samples are missing, and that the sensor's clock has come to {@code stamp}. */
    void skip(long samples, long stamp);

    /** Whether a sample with this stamp would carry a segment on. */
    boolean continuesAt(long stamp);

    void endSegment();
}
