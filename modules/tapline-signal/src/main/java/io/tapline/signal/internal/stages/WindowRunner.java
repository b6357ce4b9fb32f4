package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.BlockArrays;
import io.tapline.signal.internal.steps.SampleHistory;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one window stage for one sensor: keeps its input, extends that at a segment's ends, and hands the windows to
 * the stage's kernel.
 */
public final class WindowRunner {
    /** A stage as the sensors of one thread share it. */
    public static final class Plan {
        final WindowStage stage;
        final int back;
        final int ahead;
        final boolean holdsEdges;
        final ScratchArray workspace = new ScratchArray();
        final BlockArrays outputs = new BlockArrays();
        final ScratchArray unskipped = new ScratchArray();
        private @Nullable Supplier<WindowKernel> kernels;

        public Plan(WindowStage stage, boolean centered, boolean holdsEdges) {
            this.stage = stage;
            this.holdsEdges = holdsEdges;
            ahead = centered ? stage.length() / 2 : 0;
            back = stage.length() - 1 - ahead;
        }

        WindowKernel newKernel() {
            if (kernels == null) {
                kernels = stage.prepare();
            }
            return kernels.get();
        }
    }

    /** A history this short is always worked on in the workspace: in a fleet, room to grow costs more than the copy. */
    private static final int SHORT_HISTORY = 128;

    final Plan plan;
    public final SampleHistory history = new SampleHistory();
    private @Nullable WindowKernel kernel;

    /** The first position whose output is yet to be computed. */
    private long next;

    /** Before this position, the history is an extension. */
    private long knownFrom;

    public WindowRunner(Plan plan) {
        this.plan = plan;
    }

    public long next() {
        return next;
    }

    /** The first position whose output cannot be computed yet. */
    public long limit(boolean atEnd) {
        return history.end() - (atEnd ? 0 : plan.ahead);
    }

    /** Prepares for this many samples, which must all come, up to {@link #trim}, before any other sensor's. */
    public void expect(int samples) {
        int length = Math.max(plan.back + plan.ahead, (int) (history.end() - history.start()));
        if (samples >= length / 4 || length <= SHORT_HISTORY) {
            history.borrowWorkspace(plan.workspace.atLeast(length + Math.min(samples, Step.PIECE)));
        }
    }

    /**
     * Computes the outputs from {@link #next} up to {@link #limit} whose positions are multiples of {@code step}.
     *
     * @return them, in an array that the plan's next call may use again
     */
    public double[] advance(boolean atEnd, int step, IntConsumer replaced) {
        long end = history.end();
        long limit = limit(atEnd);
        if (atEnd) {
            history.extendTo(end + plan.ahead, extensionOf(end - 1));
        }
        // At a segment's start, and after a restore with a longer window.
        if (history.start() > next - plan.back) {
            knownFrom = Math.max(knownFrom, history.start());
            history.extendBackTo(next - plan.back, extensionOf(history.start()));
        }
        if (kernel == null) {
            kernel = plan.newKernel();
        }
        long first = SampleRun.keptFrom(next, step);
        double[] outputs = plan.outputs.of(SampleRun.keptBetween(next, limit, step));
        if (step > 1 && !kernel.skips()) {
            double[] all = plan.unskipped.atLeast((int) (limit - next));
            kernel.slide(windows(next, 1, all, end, replaced), (int) (limit - next));
            Arrays.setAll(outputs, i -> all[(int) (first - next) + i * step]);
        } else if (outputs.length > 0) {
            kernel.slide(windows(first, step, outputs, end, replaced), outputs.length);
        }
        next = limit;
        return outputs;
    }

    private WindowKernel.Windows windows(long first, int step, double[] outputs, long end, IntConsumer replaced) {
        int known = history.indexOf(Math.max(knownFrom, history.start()));
        return new WindowKernel.Windows(
                history.array(),
                history.indexOf(first - plan.back),
                step,
                outputs,
                plan.back,
                known,
                history.indexOf(end),
                replaced);
    }

    private double extensionOf(long position) {
        return plan.holdsEdges ? history.at(position) : 0;
    }

    /** Where the next window begins. */
    long firstNeeded() {
        return next - plan.back;
    }

    /** Drops the input that no window needs. */
    public void trim() {
        history.dropBefore(firstNeeded());
        history.returnWorkspace();
    }

    /** Starts anew, with input that will begin at one position, and output at another. */
    public void restart(long firstInput, long firstOutput) {
        history.restartAt(firstInput);
        resume(firstOutput, 0);
    }

    /** Goes on with its history from another output. */
    void resume(long firstOutput, long known) {
        kernel = null;
        next = firstOutput;
        knownFrom = known;
    }

    /** The first position whose input is there, and no extension. */
    long firstKnown() {
        return Math.max(knownFrom, history.start());
    }

    public long heapBytes() {
        return 48 + history.heapBytes() + (kernel == null ? 0 : kernel.heapBytes());
    }

    public void write(DataOutput out) throws IOException {
        history.write(out);
        StateIo.writeNumber(out, history.end() - next);
        StateIo.writeNumber(out, knownFrom);
    }

    public void read(DataInput in) throws IOException {
        history.read(in);
        resume(history.end() - StateIo.readNumber(in), StateIo.readNumber(in));
    }
}
