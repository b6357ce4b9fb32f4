package io.tapline.signal.internal.resample;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Estimates when each sample of a segment was taken, from timestamps that jitter. It fits a line to the timestamps so
 * far, by least squares with a fading memory, so drift is followed exactly and jitter averages out.
 *
 * <p>The fit is renewed at <i>knots</i>, which are a fixed number of samples apart. So the result does not depend on
 * how the samples are cut into batches.
 */
final class SmoothedClock {
    /**
     * Is told each stretch between two knots: it starts {@code fraction} after {@code stamp}, and lasts for {@code
     * nanos}.
     */
    interface Listener {
        void passed(long position, long stamp, double fraction, double nanos);
    }

    static final int KNOT_SPACING = 16;

    private static final int LEAST_MEMORY_KNOTS = 256;
    private static final double LEAST_MEMORY_NANOS = 1e10;

    private final double nominalPeriod;
    private final double memoryKnots;
    private final Listener listener;
    private boolean started;
    private long latestStamp;

    /** The last knot's position, and its time: {@code fraction} after {@code base}. */
    private long knot;

    private long base;
    private double fraction;

    /** The line: its time at the knot, from {@link #base}, and its slope. */
    private double level;

    private double period;
    private long knotsFitted;

    /** Sums over the stamped positions since the knot: of 1, of the distance to the knot, of the time from base. */
    private int count;

    private int distances;
    private double times;

    SmoothedClock(double period, Listener listener) {
        this.nominalPeriod = period;
        this.listener = listener;
        memoryKnots = Math.max(LEAST_MEMORY_KNOTS, LEAST_MEMORY_NANOS / period / KNOT_SPACING);
    }

    boolean hasStarted() {
        return started;
    }

    long latestStamp() {
        return latestStamp;
    }

    /** The position up to which the clock is known. */
    long knot() {
        return knot;
    }

    void start(long position, long stamp) {
        started = true;
        latestStamp = stamp;
        knot = position;
        base = stamp;
        fraction = 0;
        level = 0;
        period = nominalPeriod;
        knotsFitted = 0;
    }

    void observe(SampleRun run) {
        for (int index = 0; index < run.count(); ) {
            int distance = (int) (run.position() + index - knot);
            int taken = Math.min(run.count() - index, KNOT_SPACING - distance);
            if (!run.is(SampleRun.HIDDEN)) {
                add(run, index, taken, distance);
            }
            index += taken;
            if (distance + taken == KNOT_SPACING) {
                passKnot(0);
            }
        }
    }

    private void add(SampleRun run, int index, int taken, int distance) {
        long last = run.stamp(index + taken - 1, nominalPeriod);
        if (nominalPeriod == Math.rint(nominalPeriod)) {
            times += taken * TimeRules.between(base, last) - taken * (taken - 1) / 2.0 * nominalPeriod;
        } else {
            // These are the run's own rounded timestamps, computed without the slow conversion to a long.
            double origin = TimeRules.between(base, run.origin());
            double periods = (double) (run.offset() + index);
            for (int i = 0; i < taken; i++, periods++) {
                times += origin + Math.floor(periods * nominalPeriod + 0.5);
            }
        }
        count += taken;
        distances += taken * (2 * distance + taken - 1) / 2;
        latestStamp = Math.max(latestStamp, last);
    }

    /** Passes one more knot, beyond the last timestamp, and ends the segment. */
    void finish() {
        passKnot(Math.max(0, TimeRules.between(base, latestStamp)) + 1);
        started = false;
        count = 0;
        distances = 0;
        times = 0;
    }

    private void passKnot(double leastNanos) {
        if (count > 0) {
            fit((double) distances / count, times / count);
        }
        level += KNOT_SPACING * period;
        // Time never runs backwards, however wild the stamps are.
        double nanos = Math.max(leastNanos, level - fraction);
        listener.passed(knot, base, fraction, nanos);
        double whole = Math.floor(fraction + nanos);
        fraction = fraction + nanos - whole;
        level -= whole;
        base = TimeRules.stamp(base, 1, whole);
        knot += KNOT_SPACING;
        count = 0;
        distances = 0;
        times = 0;
    }

    /** An alpha-beta filter, whose gains give the least-squares line through k evenly spaced points. */
    private void fit(double distance, double time) {
        double k = Math.min((double) ++knotsFitted, memoryKnots);
        double error = time - (level + distance * period);
        double steeper = k < 2 ? 0 : 6 / (k * (k + 1)) * error / KNOT_SPACING;
        level += 2 * (2 * k - 1) / (k * (k + 1)) * error - steeper * distance;
        period += steeper;
    }

    void write(DataOutput out) throws IOException {
        out.writeBoolean(started);
        for (long number : new long[] {base, latestStamp - base, knot, knotsFitted, count, distances}) {
            StateIo.writeNumber(out, number);
        }
        for (double number : new double[] {fraction, level, period, times}) {
            out.writeDouble(number);
        }
    }

    void read(DataInput in) throws IOException {
        started = in.readBoolean();
        base = StateIo.readNumber(in);
        latestStamp = base + StateIo.readNumber(in);
        knot = StateIo.readNumber(in);
        knotsFitted = StateIo.readNumber(in);
        count = StateIo.readCount(in);
        distances = StateIo.readCount(in);
        fraction = in.readDouble();
        level = in.readDouble();
        period = in.readDouble();
        times = in.readDouble();
    }
}
