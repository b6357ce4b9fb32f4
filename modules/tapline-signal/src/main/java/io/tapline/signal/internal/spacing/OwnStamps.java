package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** For a sensor without a rate: hands each reading on at its own stamp, and fills nothing. */
public final class OwnStamps implements Spacing {
    private final TimeRules rules;
    private final SensorHealth health;
    private final Step next;
    private long position;
    private long lastStamp;

    public OwnStamps(TimeRules rules, SensorHealth health, Step next) {
        this.rules = rules;
        this.health = health;
        this.next = next;
    }

    @Override
    public void add(long origin, int offset, double[] values, int from, int count) {
        moveTo(origin);
        next.add(new SampleRun(position++, 1, values, from, 1, origin, 0, 0));
    }

    @Override
    public void addListed(long[] stamps, int first, double[] values, int from, int count) {
        moveTo(stamps[first]);
        next.add(new SampleRun(position, count, values, from, 1, 0, first, 0, stamps));
        position += count;
        lastStamp = stamps[first + count - 1];
    }

    private void moveTo(long stamp) {
        if (!continuesAt(stamp)) {
            endSegment();
            health.startedSegment();
        }
        lastStamp = stamp;
    }

    @Override
    public void skip(long samples, long stamp) {
        // Nothing is missing where nothing is due.
    }

    @Override
    public boolean continuesAt(long stamp) {
        return position > 0 && stamp > lastStamp && TimeRules.between(lastStamp, stamp) <= rules.longestFilledStep();
    }

    @Override
    public void endSegment() {
        if (position > 0) {
            next.endSegment();
        }
        position = 0;
    }

    @Override
    public long heapBytes() {
        return 40;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, position);
        out.writeLong(lastStamp);
    }

    @Override
    public void read(DataInput in) throws IOException {
        position = StateIo.readNumber(in);
        lastStamp = in.readLong();
    }
}
