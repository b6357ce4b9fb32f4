package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** For a sensor that has a period: interpolates short gaps, and ends the segment at a long one. */
public final class GapFiller implements Spacing {
    private final long maxFill;
    private final SensorHealth health;
    private final Step next;
    private long position;
    private double last;

    /** Samples that are missing since the last one. */
    private long missing;

    public GapFiller(TimeRules rules, SensorHealth health, Step next) {
        this.maxFill = rules.maxFill();
        this.health = health;
        this.next = next;
    }

    @Override
    public void add(long origin, int offset, double[] values, int from, int count) {
        if (position == 0) {
            health.startedSegment();
        } else if (missing > 0) {
            fillUpTo(values[from]);
        }
        next.add(new SampleRun(position, count, values, from, 1, origin, offset, 0));
        position += count;
        last = values[from + count - 1];
    }

    private void fillUpTo(double after) {
        for (long done = 0; done < missing; done += Step.PIECE) {
            double[] piece = new double[(int) Math.min(Step.PIECE, missing - done)];
            for (int i = 0; i < piece.length; i++) {
                double share = (double) (done + i + 1) / (missing + 1);
                piece[i] = last * (1 - share) + after * share;
            }
            next.add(new SampleRun(
                    position + done, piece.length, piece, 0, 1, 0, 0, SampleRun.FILLED | SampleRun.HIDDEN));
        }
        health.filled(missing);
        position += missing;
        missing = 0;
    }

    @Override
    public void skip(long samples, long stamp) {
        if (position > 0) {
            missing += samples;
            if (missing > maxFill) {
                endSegment();
            }
        }
    }

    @Override
    public boolean continuesAt(long stamp) {
        return position > 0;
    }

    @Override
    public void endSegment() {
        if (position > 0) {
            next.endSegment();
        }
        resume(0, 0, 0);
    }

    /** Carries on a segment that has this many positions, of which the last has this value. */
    public void resume(long positions, double lastValue, long missingSince) {
        position = positions;
        last = lastValue;
        missing = missingSince;
    }

    @Override
    public long heapBytes() {
        return 56;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, position);
        out.writeDouble(last);
        StateIo.writeNumber(out, missing);
    }

    @Override
    public void read(DataInput in) throws IOException {
        resume(StateIo.readNumber(in), in.readDouble(), StateIo.readNumber(in));
    }
}
