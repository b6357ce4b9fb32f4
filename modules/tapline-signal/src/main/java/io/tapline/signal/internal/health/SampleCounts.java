package io.tapline.signal.internal.health;

import io.tapline.signal.RejectReason;

/**
 * Running totals over any number of sensors, for metrics and summaries. In a recording, each column counts as a
 * sensor, except in the number of gaps.
 */
public final class SampleCounts {
    private long samplesIn;
    long samplesOut;
    long gaps;
    long fills;
    long segments;
    private final long[] rejects = new long[RejectReason.values().length];

    public void received(long samples) {
        samplesIn += samples;
    }

    public long samplesIn() {
        return samplesIn;
    }

    public long samplesOut() {
        return samplesOut;
    }

    /** Holes in the stamps, short or long. */
    public long gaps() {
        return gaps;
    }

    /** Samples that were interpolated. */
    public long fills() {
        return fills;
    }

    public long segments() {
        return segments;
    }

    @SuppressWarnings("EnumOrdinal") // Never stored.
    public long rejects(RejectReason reason) {
        return rejects[reason.ordinal()];
    }

    @SuppressWarnings("EnumOrdinal")
    public void reject(RejectReason reason) {
        rejects[reason.ordinal()]++;
    }
}
