package io.tapline.signal.internal.spacing;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Adds whole turns to an angle, so that within a segment it always takes the short way from sample to sample. */
public final class AngleUnwrapper extends PerSampleSpacing {
    private final double turn;
    private double last;

    public AngleUnwrapper(double turn, double period, Spacing next) {
        super(period, next);
        this.turn = turn;
    }

    @Override
    protected double before(long stamp, double angle) {
        // A huge value would leave no digits for those after it.
        double reduced = angle % turn;
        last = next.continuesAt(stamp) ? reduced + turn * Math.rint((last - reduced) / turn) : reduced;
        return last;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeDouble(last);
        super.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        last = in.readDouble();
        super.read(in);
    }
}
