package io.tapline.signal.internal.stages;

import io.tapline.design.IirFilter;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.FiniteMath;
import io.tapline.signal.internal.steps.ForwardingStep;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Runs a recursive filter for one sensor. All that it decides depends on a sample's position and values, and never on
 * where a run ends, so any cut into runs gives the same bits.
 */
final class RecursiveStep extends ForwardingStep {
    /** The most results that are handed on at once. They are still in the processor's cache when the next step reads them. */
    private static final int LONGEST_RUN = 8192;

    /** A filter as the sensors of one thread share it. */
    static final class Plan {
        private final SectionKernel kernel;
        private final boolean holdsEdges;
        private final int signature;
        private final long settlingSamples;
        private final int sweepInterval;
        private final ScratchArray results = new ScratchArray();
        private final double[] savedState;

        Plan(IirFilter filter, boolean holdsEdges) {
            this.holdsEdges = holdsEdges;
            kernel = new SectionKernel(filter);
            signature = kernel.signature();
            settlingSamples = filter.settlingSamples();
            sweepInterval = kernel.sweepInterval();
            savedState = new double[kernel.stateLength()];
        }
    }

    private final Plan plan;
    private final double[] state;

    /** False before a segment's first sample, and after an overflow. */
    private boolean running;

    private double lastInput;

    /** How many of the coming outputs get each flag, because of what came before. */
    private long edgeLeft;

    private long filledLeft;

    RecursiveStep(Plan plan, Step next) {
        super(next);
        this.plan = plan;
        state = new double[plan.kernel.stateLength()];
    }

    @Override
    public void expect(int samples) {
        next.expect(samples);
    }

    @Override
    public void add(SampleRun run) {
        double[] results = plan.results.atLeast(Math.min(LONGEST_RUN, run.count()));
        for (int done = 0; done < run.count(); ) {
            double input = run.values()[run.from() + done];
            if (!running) {
                start(run.position() + done > 0 || plan.holdsEdges ? input : 0);
            }
            long sameFlags = Math.min(lasting(edgeLeft), lasting(filledLeft));
            int count =
                    filter(run, done, (int) Math.min(Math.min(LONGEST_RUN, run.count() - done), sameFlags), results);
            if (count == 0) {
                results[0] = giveUpAt(input);
                count = 1;
            }
            emit(run, done, count, results);
            done += count;
        }
    }

    /**
     * Filters the run's samples from index {@code first} on, and stops before one that would overflow.
     *
     * @return how many it has filtered
     */
    private int filter(SampleRun run, int first, int count, double[] results) {
        int longest = count;
        for (int done = 0; done < count; ) {
            int sinceSweep = (int) ((run.position() + first + done) & (plan.sweepInterval - 1));
            if (sinceSweep == 0) {
                SectionKernel.sweep(state);
            }
            int length = Math.min(longest, Math.min(count - done, plan.sweepInterval - sinceSweep));
            System.arraycopy(state, 0, plan.savedState, 0, state.length);
            if (plan.kernel.filter(state, run.values(), run.from() + first + done, results, done, length)) {
                done += length;
                longest = Math.min(count, 2 * longest);
            } else {
                System.arraycopy(plan.savedState, 0, state, 0, state.length);
                if (length == 1) {
                    return done;
                }
                longest = length / 2;
            }
        }
        return count;
    }

    /** For how many samples a flag stays as it is. */
    private static long lasting(long left) {
        return left > 0 ? left : Long.MAX_VALUE;
    }

    private void start(double steadyInput) {
        plan.kernel.settle(state, steadyInput);
        edgeLeft = plan.settlingSamples;
        running = true;
    }

    /**
     * Infinity would stay in the state for ever. So the sample that causes it comes out as it would from a steady state, cut
     * to the finite numbers, and the filter starts again with the next one.
     */
    private double giveUpAt(double input) {
        edgeLeft = 1;
        running = false;
        double steady = plan.kernel.dcGain() * input;
        return Double.isNaN(steady) ? 0 : FiniteMath.clamped(steady);
    }

    private void emit(SampleRun run, int done, int count, double[] results) {
        int flags = run.flags() | (edgeLeft > 0 ? SampleRun.EDGE : 0) | (filledLeft > 0 ? SampleRun.FILLED : 0);
        edgeLeft = run.is(SampleRun.EDGE) ? plan.settlingSamples : Math.max(0, edgeLeft - count);
        filledLeft =
                run.is(SampleRun.FILLED | SampleRun.HIDDEN) ? plan.settlingSamples : Math.max(0, filledLeft - count);
        lastInput = run.values()[run.from() + done + count - 1];
        next.add(run.part(done, count, results, 0, flags));
    }

    @Override
    public void endSegment() {
        running = false;
        filledLeft = 0;
        next.endSegment();
    }

    @Override
    public long heapBytes() {
        return 72 + (long) Double.BYTES * state.length;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, filledLeft);
        StateIo.writeNumber(out, running ? state.length : 0);
        if (running) {
            out.writeInt(plan.signature);
            out.writeDouble(lastInput);
            StateIo.writeNumber(out, edgeLeft);
            for (double value : state) {
                out.writeDouble(value);
            }
        }
    }

    @Override
    public void read(DataInput in) throws IOException {
        filledLeft = Math.min(StateIo.readNumber(in), plan.settlingSamples);
        int length = StateIo.readCount(in);
        if (length == 0) {
            return;
        }
        boolean isSame = in.readInt() == plan.signature && length == state.length;
        lastInput = in.readDouble();
        edgeLeft = StateIo.readNumber(in);
        double[] stored = isSame ? state : new double[length];
        for (int i = 0; i < length; i++) {
            stored[i] = in.readDouble();
        }
        running = true;
        if (!isSame) {
            start(lastInput);
        }
    }
}
