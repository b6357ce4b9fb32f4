package io.tapline.signal.internal.stages;

import io.tapline.design.IirFilter;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Runs a recursive filter for one sensor. All that it decides depends on a sample's position and values, and never on
 * where a run ends, so any cut into runs gives the same bits.
 */
final class RecursiveStep implements StatefulStep {
    /** A filter as the sensors of one thread share it. */
    static final class Plan {
        private final SectionKernel kernel;
        private final boolean holdsEdges;
        private final int signature;
        private final long settlingSamples;
        private final int sweepInterval;

        /** A piece's results. The next step copies them, since a {@link WindowChain} follows every step. */
        private final double[] results;

        private final double[] stateBeforePiece;

        Plan(IirFilter filter, boolean holdsEdges) {
            this.holdsEdges = holdsEdges;
            kernel = new SectionKernel(filter);
            signature = kernel.signature();
            settlingSamples = filter.settlingSamples();
            sweepInterval = kernel.sweepInterval();
            results = new double[sweepInterval];
            stateBeforePiece = new double[kernel.stateLength()];
        }
    }

    private final Plan plan;
    private final Step next;
    private final double[] state;

    /** False before a segment's first sample, and after an overflow. */
    private boolean running;

    private double lastInput;

    /** How many of the coming outputs get each flag, because of what came before. */
    private long edgeLeft;

    private long filledLeft;

    RecursiveStep(Plan plan, Step next) {
        this.plan = plan;
        this.next = next;
        state = new double[plan.kernel.stateLength()];
    }

    @Override
    public void add(SampleRun run) {
        next.expect(run.count());
        int oneByOneUntil = 0;
        for (int done = 0; done < run.count(); ) {
            long position = run.position() + done;
            if (!running) {
                start(position > 0 || plan.holdsEdges ? run.values()[run.from() + done] : 0);
            }
            int sinceSweep = (int) (position & (plan.sweepInterval - 1));
            if (sinceSweep == 0) {
                SectionKernel.sweep(state);
            }
            int count = done < oneByOneUntil ? 1 : Math.min(run.count() - done, plan.sweepInterval - sinceSweep);
            count = (int) Math.min(count, Math.min(lasting(edgeLeft), lasting(filledLeft)));
            System.arraycopy(state, 0, plan.stateBeforePiece, 0, state.length);
            if (!plan.kernel.filter(state, run.values(), run.from() + done, plan.results, count)) {
                if (count > 1) {
                    System.arraycopy(plan.stateBeforePiece, 0, state, 0, state.length);
                    oneByOneUntil = done + count;
                    continue;
                }
                recoverIfOverflowed(run.values()[run.from() + done]);
            }
            emit(run, done, count);
            done += count;
        }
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
    private void recoverIfOverflowed(double input) {
        if (!Double.isFinite(plan.results[0]) || !Arrays.stream(state).allMatch(Double::isFinite)) {
            double steady = plan.kernel.dcGain() * input;
            plan.results[0] =
                    Double.isNaN(steady) ? 0 : Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, steady));
            edgeLeft = 1;
            running = false;
        }
    }

    private void emit(SampleRun run, int done, int count) {
        int flags = run.flags() | (edgeLeft > 0 ? SampleRun.EDGE : 0) | (filledLeft > 0 ? SampleRun.FILLED : 0);
        edgeLeft = run.is(SampleRun.EDGE) ? plan.settlingSamples : Math.max(0, edgeLeft - count);
        filledLeft =
                run.is(SampleRun.FILLED | SampleRun.HIDDEN) ? plan.settlingSamples : Math.max(0, filledLeft - count);
        lastInput = run.values()[run.from() + done + count - 1];
        next.add(new SampleRun(
                run.position() + done, count, plan.results, 0, 1, run.origin(), run.offset() + done, flags));
    }

    @Override
    public void flush() {
        next.flush();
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
