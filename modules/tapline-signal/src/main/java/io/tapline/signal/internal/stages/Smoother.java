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
        for (int done = 0; done < run.count(); done += PIECE) {
            addPiece(run.part(done, Math.min(PIECE, run.count() - done), run.values(), run.from() + done, run.flags()));
        }
    }

    private void addPiece(SampleRun run) {
        double[] results = plan.results.atLeast(run.count());
        int first = 0;
        int flags = 0;
        for (int i = 0; i < run.count(); i++) {
            results[i] = take(run, i);
            if (i > first && flags != (flags() | run.flags())) {
                next.add(run.part(first, i - first, results, first, flags));
                first = i;
            }
            flags = flags() | run.flags();
            // With a rate, and once no earlier flag lingers, the weight and the flags stay as they are.
            if (plan.period > 0 && flags == run.flags()) {
                takeEvenly(run, i, results);
                break;
            }
        }
        next.add(run.part(first, run.count() - first, results, first, flags));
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
    private void takeEvenly(SampleRun run, int first, double[] results) {
        double[] inputs = run.values();
        int last = run.count() - 1;
        for (int i = first + 1; i <= last; i++) {
            output = smoothed(output, inputs[run.from() + i], plan.usualWeight);
            results[i] = output;
        }
        lastInput = inputs[run.from() + last];
        lastStamp = run.is(SampleRun.HIDDEN)
                ? TimeRules.stamp(lastStamp, last - first, plan.period)
                : run.stamp(last, plan.period);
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
