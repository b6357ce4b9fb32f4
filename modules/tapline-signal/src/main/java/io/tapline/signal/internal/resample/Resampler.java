package io.tapline.signal.internal.resample;

import io.tapline.convolve.internal.Kernels;
import io.tapline.convolve.internal.Polyphase;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.resample.OutputPositions.Span;
import io.tapline.signal.internal.stages.Convolve;
import io.tapline.signal.internal.stages.WindowRunner;
import io.tapline.signal.internal.steps.FlagTracker;
import io.tapline.signal.internal.steps.SampleHistory;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.EpochGrid;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;

/** The step of a resample stage. It finds where each output's instant lies among the input samples, and the signal there. */
final class Resampler implements StatefulStep {
    /** A change of rate as the sensors of one thread share it. */
    static final class Plan {
        private final ResampleFilters filters;
        private final double period;
        private final boolean holdsEdges;
        private final EpochGrid ticks;
        private final List<WindowRunner.Plan> decimators;
        private final ScratchArray workspace = new ScratchArray();
        private final ScratchArray outputs = new ScratchArray();
        private final ArrayDeque<Span> spareSpans = new ArrayDeque<>();
        private final Polyphase filter;

        /** {@code period} is the input's. */
        Plan(ResampleFilters filters, double toHz, double period, boolean holdsEdges) {
            this.filters = filters;
            this.period = period;
            this.holdsEdges = holdsEdges;
            ticks = new EpochGrid(TimeRules.periodOf(toHz));
            decimators = filters.decimations().stream()
                    .map(step -> new WindowRunner.Plan(new Convolve(step.filter()), true, holdsEdges))
                    .toList();
            filter = Kernels.best().polyphase(filters.phases());
        }
    }

    private static final int LONGEST_RUN = 4096;

    /**
     * Outputs wait until the input's timestamps have reached theirs. If a sensor's clock is stuck, they go out after
     * this many more inputs.
     */
    private static final int MOST_INPUTS_UNCONFIRMED = 1 << 16;

    private final Plan plan;
    private final Step next;
    private final Decimators decimators;
    private final OutputPositions positions;
    private final SmoothedClock clock;
    private final FlagTracker flags;
    private long inputs;

    /** The next output's tick, and its position in the segment. */
    private long tick;

    private long position;

    Resampler(Plan plan, Step next) {
        this.plan = plan;
        this.next = next;
        decimators = new Decimators(plan.filters.decimations(), plan.decimators, plan.workspace);
        positions = new OutputPositions(plan.ticks, plan.spareSpans);
        clock = new SmoothedClock(plan.period, positions);
        flags = new FlagTracker(plan.filters.reach(), plan.filters.reach());
    }

    @Override
    public void add(SampleRun run) {
        if (run.position() == 0) {
            flags.extended(-1);
        }
        if (!clock.hasStarted() && !run.is(SampleRun.HIDDEN)) {
            clock.start(run.position(), run.stamp(0, plan.period));
            tick = plan.ticks.ceiling(clock.latestStamp());
            positions.restartAt(tick);
        }
        if (clock.hasStarted()) {
            clock.observe(run);
        }
        flags.note(run);
        decimators.add(run.values(), run.from(), run.count());
        inputs += run.count();
    }

    @Override
    public void flush() {
        decimators.advance(false);
        SampleHistory signal = decimators.output;
        int half = plan.filters.halfLength();
        if (clock.hasStarted()) {
            // One sample to spare, since an instant and its position are rounded apart.
            emitBefore((signal.end() - half - 1) * plan.filters.stride());
            Span first = positions.first();
            signal.dropBefore(
                    (first == null ? clock.knot() : first.position(first.done)) / plan.filters.stride() - half);
        }
        decimators.returnWorkspace();
    }

    @Override
    public void endSegment() {
        if (clock.hasStarted()) {
            flags.extended(inputs);
            decimators.advance(true);
            clock.finish();
            SampleHistory signal = decimators.output;
            signal.extendTo(
                    clock.knot() / plan.filters.stride() + plan.filters.halfLength() + 2,
                    extensionOf(signal.end() - 1));
            emitBefore(Long.MAX_VALUE);
        }
        if (position > 0) {
            next.endSegment();
        }
        decimators.restart();
        positions.restartAt(0);
        flags.clear();
        inputs = 0;
        position = 0;
    }

    private double extensionOf(long at) {
        return plan.holdsEdges ? decimators.output.at(at) : 0;
    }

    /** Emits the ticks before an input position, as far as the sensor's stamps have come. */
    private void emitBefore(long limit) {
        emitBefore(limit, plan.ticks.floor(clock.latestStamp()) + 1);
        emitBefore(Math.min(limit, inputs - plan.filters.reach() - MOST_INPUTS_UNCONFIRMED), Long.MAX_VALUE / 2);
    }

    private void emitBefore(long limit, long endTick) {
        long before = position;
        for (Span span = positions.first();
                span != null && tick < endTick && span.position(span.done) < limit;
                span = positions.first()) {
            long from = span.position(span.done);
            if (position == 0 && decimators.output.start() == 0) {
                decimators.output.extendBackTo(-plan.filters.halfLength(), extensionOf(0));
            }
            int most = (int) Math.min(Math.min(LONGEST_RUN, endTick - tick), plan.ticks.sharingOrigin(tick));
            double[] values = plan.outputs.atLeast(LONGEST_RUN);
            int runFlags = flags.at(from);
            int count = compute(Math.min(limit, flags.nextChange(from)), values, most);
            next.expect(waitingSamples());
            next.add(new SampleRun(
                    position, count, values, 0, 1, plan.ticks.origin(tick), plan.ticks.offset(tick), runFlags));
            position += count;
            tick += count;
        }
        if (position > before) {
            next.flush();
        }
    }

    /** Computes the next outputs that lie before an input position, and tells how many they are. */
    private int compute(long limit, double[] values, int most) {
        SampleHistory signal = decimators.output;
        long stride = plan.filters.stride();
        double perStride = 1.0 / stride;
        Polyphase filter = plan.filter;
        int placed = 0;
        int computed = 0;
        for (Span span = positions.first(); span != null && placed < most; span = positions.first()) {
            int taken = (int) Math.min(Math.min(most - placed, filter.room()), span.before(limit));
            if (taken == 0) {
                break;
            }
            // Divisions are avoided here, since a span has so few outputs that they would slow the stage.
            long whole = stride == 1 ? span.knot : span.knot / stride;
            int from = signal.indexOf(whole - plan.filters.halfLength() + 1);
            filter.place(
                    from,
                    (span.knot - whole * stride + span.start) * perStride,
                    span.step * perStride,
                    span.done,
                    taken);
            span.done += taken;
            placed += taken;
            if (filter.room() == 0) {
                computed += filter.compute(signal.array(), values, computed);
            }
        }
        return computed + filter.compute(signal.array(), values, computed);
    }

    @Override
    public long earliestWaiting() {
        return clock.hasStarted() ? plan.ticks.stamp(tick) : Long.MAX_VALUE;
    }

    /** The outputs that the input so far will give. */
    @Override
    public int waitingSamples() {
        return clock.hasStarted()
                ? (int) Math.max(0, Math.min(1 << 28, plan.ticks.floor(clock.latestStamp()) + 1 - tick))
                : 0;
    }

    @Override
    public long heapBytes() {
        return 200 + decimators.heapBytes() + positions.heapBytes() + flags.heapBytes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        decimators.write(out);
        positions.write(out);
        clock.write(out);
        flags.write(out);
        StateIo.writeNumber(out, inputs);
        StateIo.writeNumber(out, tick);
        StateIo.writeNumber(out, position);
    }

    @Override
    public void read(DataInput in) throws IOException {
        decimators.read(in);
        positions.read(in);
        clock.read(in);
        flags.read(in);
        inputs = StateIo.readNumber(in);
        tick = StateIo.readNumber(in);
        position = StateIo.readNumber(in);
    }
}
