package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.FiniteMath;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Gives each point the mean of the samples within half a period, and interpolates the points that have none. */
public final class MeanGrid extends GridSpacing {
    /** The point whose samples are coming in. */
    private long cell;

    private long count;
    private double mean;

    /** The value of the point before {@link #tick}. */
    private double previous;

    public MeanGrid(Shared shared, SensorHealth health, Step next) {
        super(shared, health, next);
    }

    private long cellOf(long stamp) {
        return ticks.floor(TimeRules.stamp(stamp, 1, Math.floor(ticks.period() / 2)));
    }

    @Override
    void begin(long stamp, double value) {
        tick = cellOf(stamp);
        cell = tick;
        count = 1;
        mean = value;
    }

    @Override
    void advance(long stamp, double value) {
        long own = cellOf(stamp);
        if (own == cell) {
            mean = FiniteMath.between(mean, value, 1.0 / ++count);
        } else {
            conclude();
            cell = own;
            count = 1;
            mean = value;
        }
    }

    @Override
    void conclude() {
        long known = tick - 1;
        health.filled(cell - tick);
        emit(
                cell,
                SampleRun.FILLED,
                point -> FiniteMath.between(previous, mean, (double) (point - known) / (cell - known)));
        emit(cell + 1, 0, point -> mean);
        previous = mean;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        super.write(out);
        StateIo.writeNumber(out, cell - tick);
        StateIo.writeNumber(out, count);
        out.writeDouble(mean);
        out.writeDouble(previous);
    }

    @Override
    public void read(DataInput in) throws IOException {
        super.read(in);
        cell = tick + StateIo.readNumber(in);
        count = StateIo.readNumber(in);
        mean = in.readDouble();
        previous = in.readDouble();
    }
}
