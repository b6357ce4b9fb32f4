package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.EpochGrid;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.LongToDoubleFunction;

/** For a sensor with no fixed rate: computes its signal at the multiples of a period since 1970, the grid's points. */
public abstract class GridSpacing implements Spacing {
    final EpochGrid ticks;
    final SensorHealth health;
    private final double longestStep;
    private final Step next;
    private final ScratchArray scratch;
    private boolean open;
    private long position;

    /** The next point to be handed on. */
    long tick;

    long lastStamp;
    double lastValue;

    /** What a rule's sensors share. */
    public record Shared(EpochGrid ticks, ScratchArray scratch, double longestStep) {}

    GridSpacing(Shared shared, SensorHealth health, Step next) {
        this.ticks = shared.ticks();
        this.scratch = shared.scratch();
        this.longestStep = shared.longestStep();
        this.health = health;
        this.next = next;
    }

    /** Sets {@link #tick} for a segment's first sample, and takes that. */
    abstract void begin(long stamp, double value);

    /** Takes a later sample, while {@link #lastStamp} and {@link #lastValue} are still those of the one before. */
    abstract void advance(long stamp, double value);

    /** Hands on the points that waited for a later sample. */
    abstract void conclude();

    @Override
    public final void add(long origin, int offset, double[] values, int from, int count) {
        for (int i = 0; i < count; i++) {
            long stamp = TimeRules.stamp(origin, (long) offset + i, ticks.period());
            if (continuesAt(stamp)) {
                advance(stamp, values[from + i]);
            } else {
                endSegment();
                open = true;
                health.startedSegment();
                begin(stamp, values[from + i]);
            }
            lastStamp = stamp;
            lastValue = values[from + i];
        }
    }

    /** Hands on the points from {@link #tick} up to {@code end}, in pieces. */
    final void emit(long end, int flags, LongToDoubleFunction valueOfTick) {
        while (tick < end) {
            int count = (int) Math.min(end - tick, ticks.sharingOrigin(tick));
            double[] values = scratch.atLeast(count);
            for (int i = 0; i < count; i++) {
                values[i] = valueOfTick.applyAsDouble(tick + i);
            }
            next.add(new SampleRun(position, count, values, 0, 1, ticks.origin(tick), ticks.offset(tick), flags));
            position += count;
            tick += count;
        }
    }

    @Override
    public final void skip(long samples, long stamp) {
        if (!continuesAt(stamp)) {
            endSegment();
        }
    }

    @Override
    public final boolean continuesAt(long stamp) {
        return open && TimeRules.between(lastStamp, stamp) <= longestStep;
    }

    @Override
    public final void endSegment() {
        if (open) {
            conclude();
            next.endSegment();
        }
        open = false;
        position = 0;
    }

    @Override
    public final long earliestWaiting() {
        return open ? ticks.stamp(tick) : Long.MAX_VALUE;
    }

    @Override
    public final int waitingSamples() {
        return 0;
    }

    @Override
    public final long heapBytes() {
        return 112;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeBoolean(open);
        StateIo.writeNumber(out, position);
        StateIo.writeNumber(out, tick);
        out.writeLong(lastStamp);
        out.writeDouble(lastValue);
    }

    @Override
    public void read(DataInput in) throws IOException {
        open = in.readBoolean();
        position = StateIo.readNumber(in);
        tick = StateIo.readNumber(in);
        lastStamp = in.readLong();
        lastValue = in.readDouble();
    }
}
