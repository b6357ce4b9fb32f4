package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.FiniteMath;
import io.tapline.signal.internal.steps.ForwardingStep;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Runs {@link Smooth} for one sensor. */
final class Smoother extends ForwardingStep {
    /** An output below this is 0, so that one which decays never reaches the slow denormal numbers. */
    private static final double LEAST = 1e-290;

    /** What the sensors of one thread share. */
    record Plan(
            Smooth smooth, double period, boolean holdsEdges, double usualWeight, long memory, ScratchArray results) {
        Plan(Smooth smooth, double period, boolean holdsEdges) {
            this(smooth, period, holdsEdges, smooth.weightAfter(period), smooth.memory(), new ScratchArray());
        }

        /** Tells whether stored state was made with this lag. */
        int signature() {
            return Double.hashCode(smooth.inTime() ? smooth.lag() : -smooth.lag());
        }
    }

    private final Plan plan;
    private double output;
    private double lastInput;
    private long lastStamp;

    /** For how much longer the outputs have each flag, in the unit of the lag. */
    private long edgeLeft;

    private long filledLeft;

    Smoother(Plan plan, Step next) {
        super(next);
        this.plan = plan;
    }

    @Override
    public void expect(int samples) {
        next.expect(samples);
    }

    @Override
    public void add(SampleRun run) {
        for (int done = 0; done < run.count(); ) {
            double[] results = plan.results.atLeast(Math.min(PIECE, run.count()));
            results[0] = take(run, done);
            int flags = flags();
            int count = 1;
            // The flags change only within a few lags of a flagged input. Until then, each sample is a run of its own.
            if (flags == (run.flags() & ~SampleRun.HIDDEN)) {
                count = Math.min(PIECE, run.count() - done);
                takeEvenly(run, done, count, results);
            }
            next.add(new SampleRun(
                    run.position() + done,
                    count,
                    results,
                    0,
                    1,
                    run.origin(),
                    run.offset() + done,
                    flags | run.flags()));
            done += count;
        }
    }

    /** Takes the run's sample with this index, and gives its output. */
    private double take(SampleRun run, int index) {
        double input = run.values()[run.from() + index];
        boolean isFirst = run.position() + index == 0;
        long stamp = stampOf(run, index);
        double step = isFirst ? plan.period : stepTo(stamp);
        long passed = plan.smooth.inTime() ? (long) Math.ceil(step) : 1;
        edgeLeft = isFirst || run.is(SampleRun.EDGE) ? plan.memory : Math.max(0, edgeLeft - passed);
        filledLeft = run.is(SampleRun.FILLED) ? plan.memory : isFirst ? 0 : Math.max(0, filledLeft - passed);
        double before = !isFirst ? output : plan.holdsEdges ? input : 0;
        output = smoothed(before, input, step == plan.period ? plan.usualWeight : plan.smooth.weightAfter(step));
        lastInput = input;
        lastStamp = stamp;
        return output;
    }

    /** Takes the samples that follow the one at {@code first}, each one period after the last. */
    private void takeEvenly(SampleRun run, int first, int count, double[] results) {
        double[] inputs = run.values();
        for (int i = 1; i < count; i++) {
            results[i] = smoothed(results[i - 1], inputs[run.from() + first + i], plan.usualWeight);
        }
        if (count > 1) {
            output = results[count - 1];
            lastInput = inputs[run.from() + first + count - 1];
            lastStamp = run.is(SampleRun.HIDDEN)
                    ? TimeRules.stamp(lastStamp, count - 1, plan.period)
                    : run.stamp(first + count - 1, plan.period);
        }
    }

    private static double smoothed(double before, double input, double weight) {
        double after = FiniteMath.between(before, input, weight);
        double size = Math.abs(after);
        // An earlier stage may have overflowed. The next finite input then starts afresh.
        return size < LEAST ? 0 : size <= Double.MAX_VALUE ? after : input;
    }

    private long stampOf(SampleRun run, int index) {
        return run.is(SampleRun.HIDDEN) ? TimeRules.stamp(lastStamp, 1, plan.period) : run.stamp(index, plan.period);
    }

    /**
     * With a rate, the period stands in for a step that differs from it only by the stamps' rounding, and for one that
     * is too far off to be true, as when a receiver stamps in bursts.
     */
    private double stepTo(long stamp) {
        double step = TimeRules.between(lastStamp, stamp);
        double error = Math.abs(step - plan.period);
        return plan.period > 0 && (error <= 2 || error > plan.period / 2) ? plan.period : step;
    }

    private int flags() {
        return (edgeLeft > 0 ? SampleRun.EDGE : 0) | (filledLeft > 0 ? SampleRun.FILLED : 0);
    }

    @Override
    public long heapBytes() {
        return 64;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeInt(plan.signature());
        out.writeDouble(output);
        out.writeDouble(lastInput);
        out.writeLong(lastStamp);
        StateIo.writeNumber(out, edgeLeft);
        StateIo.writeNumber(out, filledLeft);
    }

    @Override
    public void read(DataInput in) throws IOException {
        boolean isSameLag = in.readInt() == plan.signature();
        output = in.readDouble();
        lastInput = in.readDouble();
        lastStamp = in.readLong();
        edgeLeft = StateIo.readNumber(in);
        filledLeft = StateIo.readNumber(in);
        if (!isSameLag) {
            output = lastInput;
            edgeLeft = plan.memory;
            filledLeft = 0;
        }
    }
}
