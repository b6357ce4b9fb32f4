package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.FlagTracker;
import io.tapline.signal.internal.steps.PendingStamps;
import io.tapline.signal.internal.steps.SampleHistory;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * Runs window stages that follow each other, as one step. The stages see only values: since none moves a sample, the
 * timestamps and flags wait here for the last stage's output. The first stage keeps as much raw input as all of them need,
 * so that after a restart with other stages, those can carry on from it.
 */
public final class WindowChain implements StatefulStep {
    /** A chain as the sensors of one thread share it. */
    public static final class Plan {
        private final List<WindowRunner.Plan> stages;
        private final double period;
        private final int decimate;
        private final long back;
        private final long ahead;

        /**
         * Tells whether the stored results of inner stages are this chain's. It is in savepoints, and is made from the
         * stages' {@code toString()}, so the names of their classes and components must not change.
         */
        private final int signature;

        public Plan(List<WindowStage> windows, double period, boolean centered, boolean holdsEdges, int decimate) {
            this.period = period;
            this.decimate = decimate;
            stages = (windows.isEmpty() ? List.<WindowStage>of(new Identity()) : windows)
                    .stream()
                            .map(stage -> new WindowRunner.Plan(stage, centered, holdsEdges))
                            .toList();
            back = stages.stream().mapToLong(stage -> stage.back).sum();
            ahead = stages.stream().mapToLong(stage -> stage.ahead).sum();
            signature = Objects.hash(
                    windows.toString(), windows.stream().map(Stage::filter).toList(), centered, holdsEdges);
        }

        /** The samples that an output depends on, besides its own. */
        long reach() {
            return back + ahead;
        }
    }

    private final Plan plan;
    private final WindowRunner[] stages;
    private final SampleHistory input;
    private final PendingStamps stamps;
    private final FlagTracker flags;
    private final Step next;
    private long sinceFlush;

    public WindowChain(Plan plan, Step next) {
        this.plan = plan;
        this.next = next;
        stages = plan.stages.stream().map(WindowRunner::new).toArray(WindowRunner[]::new);
        input = stages[0].history;
        stamps = new PendingStamps(plan.period);
        flags = new FlagTracker(plan.back, plan.ahead);
    }

    @Override
    public void expect(int samples) {
        stages[0].expect(samples);
    }

    @Override
    public void add(SampleRun run) {
        if (run.position() == 0) {
            flags.extended(-1);
        }
        if (run.flags() != 0) {
            flags.note(run);
        }
        if (!run.is(SampleRun.HIDDEN)) {
            stamps.stamp(run.position(), run.count(), run.origin(), run.offset());
        }
        for (int done = 0; done < run.count(); done += PIECE) {
            int count = Math.min(PIECE, run.count() - done);
            input.append(run.values(), run.from() + done, count);
            sinceFlush += count;
            // An FFT needs a few times its filter's length to be worth it.
            if (sinceFlush >= PIECE && sinceFlush >= 3 * plan.reach()) {
                catchUp();
            }
        }
    }

    @Override
    public void flush() {
        catchUp();
        input.returnWorkspace();
    }

    /**
     * Computes what can be computed in the middle of a batch. The input stays in the shared array, since more is
     * coming.
     */
    private void catchUp() {
        advance(false);
        input.dropBefore(Math.min(stages[0].firstNeeded(), emitted() - plan.back));
        for (int i = 1; i < stages.length; i++) {
            stages[i].trim();
        }
    }

    @Override
    public void endSegment() {
        flags.extended(input.end());
        advance(true);
        next.endSegment();
        flags.clear();
        for (WindowRunner stage : stages) {
            stage.restart(0, 0);
        }
    }

    private long emitted() {
        return stages[stages.length - 1].next();
    }

    private void advance(boolean atEnd) {
        sinceFlush = 0;
        long laterBack = plan.back;
        long laterAhead = plan.ahead;
        for (int i = 0; i < stages.length; i++) {
            WindowRunner stage = stages[i];
            long from = stage.next();
            laterBack -= stage.plan.back;
            laterAhead -= stage.plan.ahead;
            if (stage.limit(atEnd) <= from) {
                continue;
            }
            IntConsumer replaced = flagging(from - laterAhead, from + 1 + laterBack);
            if (i == stages.length - 1) {
                deliver(from, stage.advance(atEnd, plan.decimate, replaced), stage.next());
            } else {
                double[] values = stage.advance(atEnd, 1, replaced);
                stages[i + 1].expect(values.length);
                stages[i + 1].history.append(values, 0, values.length);
            }
        }
    }

    /**
     * When a stage replaces a sample, flags all outputs that depend on it. The range is that for the stage's first
     * output.
     */
    private IntConsumer flagging(long from, long to) {
        return index -> flags.filled().add(from + index, to + index);
    }

    private void deliver(long first, double[] values, long limit) {
        int at = 0;
        for (long from = first; from < limit; ) {
            SampleRun run = stamps.take(
                    from, Math.min(limit, flags.nextChange(from)), values, at, plan.decimate, flags.at(from));
            next.add(run);
            at += run.kept();
            from += run.count();
        }
        next.flush();
    }

    @Override
    public long earliestWaiting() {
        return stamps.earliest();
    }

    @Override
    public int waitingSamples() {
        return stamps.waitingSamples();
    }

    @Override
    public long heapBytes() {
        long bytes = 80 + stamps.heapBytes() + flags.heapBytes();
        for (WindowRunner stage : stages) {
            bytes += stage.heapBytes();
        }
        return bytes;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeInt(plan.signature);
        StateIo.writeNumber(out, stages.length);
        for (WindowRunner stage : stages) {
            stage.write(out);
        }
        stamps.write(out);
        flags.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        boolean isSame = in.readInt() == plan.signature;
        int count = StateIo.readCount(in);
        isSame &= count == stages.length;
        long emitted = 0;
        for (int i = 0; i < count; i++) {
            WindowRunner stage = isSame || i == 0 ? stages[i] : new WindowRunner(stages[0].plan);
            stage.read(in);
            emitted = stage.next();
        }
        stamps.read(in);
        flags.read(in);
        if (!isSame) {
            carryOnFrom(emitted, stages[0].firstKnown());
        }
    }

    /** Reads the one filter's state of format 1, and gives its history. */
    public SampleHistory readFormat1(DataInput in) throws IOException {
        input.read(in);
        stamps.read(in);
        flags.readFormat1(in);
        carryOnFrom(StateIo.readNumber(in), Math.max(StateIo.readNumber(in), input.start()));
        return input;
    }

    /** Sets each stage to compute again, from the raw input, what the stages after it need. */
    private void carryOnFrom(long emitted, long known) {
        if (input.end() > 0 && known > emitted - plan.back) {
            flags.extended(known - 1);
        }
        long laterBack = plan.back - stages[0].plan.back;
        stages[0].resume(Math.max(known, emitted - laterBack), known);
        for (int i = 1; i < stages.length; i++) {
            laterBack -= stages[i].plan.back;
            stages[i].restart(stages[i - 1].next(), Math.max(known, emitted - laterBack));
        }
    }
}
