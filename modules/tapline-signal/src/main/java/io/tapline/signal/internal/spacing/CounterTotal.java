package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.steps.FiniteMath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Undoes a counter's resets. A value below the one before is a reset, and that earlier value is added from there on. The
 * total carries on over the end of a segment, since a meter that restarts often leaves a gap too. A value whose stamp steps back may be an
 * older one, so it is never taken for a reset.
 */
public final class CounterTotal extends PerSampleSpacing {
    private double last = Double.NEGATIVE_INFINITY;
    private long lastStamp;
    private double carried;

    public CounterTotal(double period, Spacing next) {
        super(period, next);
    }

    @Override
    protected double before(long stamp, double value) {
        if (value < last && stamp >= lastStamp) {
            carried = FiniteMath.clamped(carried + last);
        }
        last = value;
        lastStamp = stamp;
        return FiniteMath.clamped(carried + value);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeDouble(last);
        out.writeLong(lastStamp);
        out.writeDouble(carried);
        super.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        last = in.readDouble();
        lastStamp = in.readLong();
        carried = in.readDouble();
        super.read(in);
    }
}
