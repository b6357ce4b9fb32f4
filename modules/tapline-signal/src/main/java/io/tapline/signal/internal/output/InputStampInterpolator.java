package io.tapline.signal.internal.output;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.spacing.PerSampleSpacing;
import io.tapline.signal.internal.spacing.Spacing;
import io.tapline.signal.internal.steps.FiniteMath;
import io.tapline.signal.internal.steps.PendingStamps;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.steps.Stateful;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * For {@code stamps: input}: gives each input sample one output with its own timestamp, interpolated between the
 * filtered points of the grid.
 */
public final class InputStampInterpolator implements Step, Stateful {
    /** Input that is far denser than its grid could otherwise fill the heap. */
    private static final int MOST_WAITING = 1 << 20;

    private static final int BATCH = 1024;

    private final double period;
    private final ScratchArray scratch;
    private final Step next;
    private final PendingStamps stamps;
    private long position;
    private int batched;

    /** The last point that has come. */
    private boolean hasPoint;

    private long pointStamp;
    private double pointValue;
    private int pointFlags;

    public InputStampInterpolator(double period, ScratchArray scratch, Step next) {
        this.period = period;
        this.scratch = scratch;
        this.next = next;
        stamps = new PendingStamps(period);
    }

    /** Wraps the grid, so that this learns the timestamp of each sample that goes into it. */
    public Spacing watching(Spacing grid) {
        return new PerSampleSpacing(period, grid) {
            @Override
            protected void after(long stamp) {
                stamps.stamp(position + stamps.waitingSamples(), 1, stamp, 0);
                if (stamps.waitingSamples() == MOST_WAITING) {
                    grid.endSegment();
                }
            }
        };
    }

    @Override
    public void add(SampleRun run) {
        for (int i = 0; i < run.count(); i++) {
            long stamp = run.stamp(i, period);
            double value = run.values()[run.from() + i];
            while (stamps.waitingSamples() > 0 && stamps.earliest() <= stamp) {
                if (!hasPoint || stamps.earliest() == stamp) {
                    emit(value, run.flags());
                } else {
                    double share =
                            TimeRules.between(pointStamp, stamps.earliest()) / TimeRules.between(pointStamp, stamp);
                    emit(FiniteMath.between(pointValue, value, share), pointFlags | run.flags());
                }
            }
            hasPoint = true;
            pointStamp = stamp;
            pointValue = value;
            pointFlags = run.flags();
        }
    }

    private void emit(double value, int flags) {
        double[] values = scratch.atLeast(BATCH);
        values[batched] = value;
        next.add(new SampleRun(position, 1, values, batched, 1, stamps.earliest(), 0, flags));
        stamps.take(position, ++position, values, 0, 1, 0);
        if (++batched == BATCH) {
            flush();
        }
    }

    @Override
    public void flush() {
        batched = 0;
        next.flush();
    }

    @Override
    public void endSegment() {
        while (stamps.waitingSamples() > 0) {
            emit(pointValue, pointFlags | SampleRun.EDGE);
        }
        flush();
        next.endSegment();
        hasPoint = false;
        position = 0;
    }

    @Override
    public long earliestWaiting() {
        return stamps.earliest();
    }

    @Override
    public int waitingSamples() {
        return stamps.waitingSamples();
    }

    @Override
    public long heapBytes() {
        return 72 + stamps.heapBytes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        stamps.write(out);
        StateIo.writeNumber(out, position);
        out.writeBoolean(hasPoint);
        out.writeLong(pointStamp);
        out.writeDouble(pointValue);
        out.writeByte(pointFlags);
    }

    @Override
    public void read(DataInput in) throws IOException {
        stamps.read(in);
        position = StateIo.readNumber(in);
        hasPoint = in.readBoolean();
        pointStamp = in.readLong();
        pointValue = in.readDouble();
        pointFlags = in.readByte();
    }
}
