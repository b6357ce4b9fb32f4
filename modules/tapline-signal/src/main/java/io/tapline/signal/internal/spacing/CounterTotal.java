package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.steps.FiniteMath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Undoes a counter's resets. A value below the one before is a reset, and that earlier value is added from there on. The
 * total carries on over the end of a segment, since a meter that restarts often leaves a gap too.
 */
public final class CounterTotal extends PerSampleSpacing {
    private double last = Double.NEGATIVE_INFINITY;
    private double carried;

    public CounterTotal(double period, Spacing next) {
        super(period, next);
    }

    @Override
    protected double before(long stamp, double value) {
        if (value < last) {
            carried = FiniteMath.clamped(carried + last);
        }
        last = value;
        return FiniteMath.clamped(carried + value);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeDouble(last);
        out.writeDouble(carried);
        super.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        last = in.readDouble();
        carried = in.readDouble();
        super.read(in);
    }
}
