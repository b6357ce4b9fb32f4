package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Hands samples to a spacing one at a time, for a step that must see or change each. */
public abstract class PerSampleSpacing implements Spacing {
    protected final Spacing next;
    private final double period;
    private final double[] one = new double[1];

    protected PerSampleSpacing(double period, Spacing next) {
        this.period = period;
        this.next = next;
    }

    /** The value to hand on for a sample. */
    protected double before(long stamp, double value) {
        return value;
    }

    /** Follows once the sample has been handed on. */
    protected void after(long stamp) {}

    @Override
    public final void add(long origin, int offset, double[] values, int from, int count) {
        for (int i = 0; i < count; i++) {
            long stamp = TimeRules.stamp(origin, (long) offset + i, period);
            one[0] = before(stamp, values[from + i]);
            next.add(origin, offset + i, one, 0, 1);
            after(stamp);
        }
    }

    @Override
    public final void skip(long samples, long stamp) {
        next.skip(samples, stamp);
    }

    @Override
    public final boolean continuesAt(long stamp) {
        return next.continuesAt(stamp);
    }

    @Override
    public final void endSegment() {
        next.endSegment();
    }

    @Override
    public final long earliestWaiting() {
        return next.earliestWaiting();
    }

    @Override
    public final int waitingSamples() {
        return next.waitingSamples();
    }

    @Override
    public final long heapBytes() {
        return 64 + next.heapBytes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        next.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        next.read(in);
    }
}
