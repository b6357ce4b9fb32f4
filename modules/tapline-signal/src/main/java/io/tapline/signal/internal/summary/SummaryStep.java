package io.tapline.signal.internal.summary;

import io.tapline.signal.Summary.Figure;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Cuts one sensor's samples into windows. A window's figures come out once a later sample has come, or the segment ends. */
final class SummaryStep implements StatefulStep {
    private static final Set<Figure> LEVELS = Set.of(Figure.MEAN, Figure.MIN, Figure.MAX);
    private static final double[] NONE = {};

    private final SummaryStage stage;
    private final double period;
    private final Periodogram periodogram;

    /** In the order of {@link SummaryStage#figures}. */
    private final List<Step> results = new ArrayList<>();

    private final Moments moments = new Moments();
    private boolean isOpen;
    private long resultStamp;

    /** The last stamp that belongs to the open window. */
    private long windowLast;

    private int flags;
    private long lastStamp;

    /** The window's samples for its spectrum, with the filled ones, since they must be evenly spaced. */
    private double[] samples = NONE;

    /** Negative if the spectrum has missed the window's start, because a restart has only then asked for it. */
    private int sampleCount;

    SummaryStep(SummaryStage stage, double period, Periodogram periodogram, NamedOutputs outputs) {
        this.stage = stage;
        this.period = period;
        this.periodogram = periodogram;
        for (Figure figure : stage.take()) {
            results.add(
                    LEVELS.contains(figure)
                            ? outputs.openLevel(figure.toString(), 0)
                            : outputs.open(figure.toString(), 0));
        }
        stage.bands().forEach(band -> results.add(outputs.open(band.name(), 0)));
    }

    @Override
    public void add(SampleRun run) {
        if (!run.is(SampleRun.HIDDEN)) {
            addStamped(run);
        } else if (isOpen && run.is(SampleRun.FILLED)) {
            // Filled samples have no stamps, and follow the last one period by period.
            addStamped(
                    new SampleRun(run.position(), run.count(), run.values(), run.from(), 1, lastStamp, 1, run.flags()));
        }
    }

    private void addStamped(SampleRun run) {
        for (int from = 0, to; from < run.count(); from = to) {
            long stamp = run.stamp(from, period);
            if (!isOpen || stamp > windowLast) {
                moveTo(stamp);
            }
            to = endOfWindow(run, from);
            take(run, run.from() + from, run.from() + to);
        }
        lastStamp = run.stamp(run.count() - 1, period);
    }

    /** The index of the run's first sample after the open window, by bisection. */
    private int endOfWindow(SampleRun run, int inside) {
        int low = inside + 1;
        int high = run.count();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (run.stamp(middle, period) <= windowLast) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Closes the open window, if there is one, and opens the one that has this stamp. */
    private void moveTo(long stamp) {
        long every = stage.everyNanos();
        long elapsed = isPerSegment() ? 0 : Math.floorMod(stamp, every);
        long left = every - 1 - elapsed;
        if (isOpen) {
            emit();
        }
        resultStamp = isOpen ? Math.max(stamp - elapsed, windowLast + 1) : stamp;
        windowLast = isPerSegment() || stamp > Long.MAX_VALUE - left ? Long.MAX_VALUE : stamp + left;
        restart(isOpen ? 0 : SampleRun.EDGE);
        isOpen = true;
    }

    private void restart(int firstFlags) {
        flags = firstFlags;
        moments.clear();
        sampleCount = 0;
    }

    private void take(SampleRun run, int from, int to) {
        // A segment's result is over its edge samples only for as long as it has had no others.
        boolean hasOnlyEdges = (flags & SampleRun.EDGE) != 0;
        if (isPerSegment() && hasOnlyEdges != run.is(SampleRun.EDGE)) {
            if (!hasOnlyEdges || run.is(SampleRun.HIDDEN)) {
                return;
            }
            restart(0);
        }
        flags |= run.flags() & (SampleRun.EDGE | SampleRun.FILLED);
        if (!run.is(SampleRun.HIDDEN)) {
            moments.add(run.values(), from, to);
        }
        if (stage.hasSpectrum() && sampleCount >= 0) {
            int count = Math.min(to - from, SummaryStage.LONGEST_SPECTRUM - sampleCount);
            if (sampleCount + count > samples.length) {
                samples = Arrays.copyOf(samples, sampleCount + count + sampleCount / 4);
            }
            System.arraycopy(run.values(), from, samples, sampleCount, count);
            sampleCount += count;
        }
    }

    private boolean isPerSegment() {
        return stage.everyNanos() == SummaryStage.EVERY_SEGMENT;
    }

    private void emit() {
        if (moments.isEmpty()) {
            return;
        }
        periodogram.measure(samples, stage.hasSpectrum() ? sampleCount : 0);
        Iterator<Step> outputs = results.iterator();
        for (Figure figure : stage.take()) {
            emit(outputs.next(), figure == Figure.FREQUENCY ? periodogram.strongestHz() : moments.figure(figure));
        }
        for (SummaryStage.Band band : stage.bands()) {
            emit(outputs.next(), periodogram.rms(band.fromHz(), band.toHz()));
        }
    }

    private void emit(Step output, double value) {
        if (Double.isFinite(value)) {
            output.add(SampleRun.single(resultStamp, value, flags));
            output.flush();
        }
    }

    @Override
    public void flush() {
        // Each result is flushed as it is made.
    }

    @Override
    public void endSegment() {
        flags |= isPerSegment() ? 0 : SampleRun.EDGE;
        if (isOpen) {
            emit();
        }
        isOpen = false;
        restart(0);
        samples = NONE;
    }

    @Override
    public long earliestWaiting() {
        return isOpen ? resultStamp : Long.MAX_VALUE;
    }

    @Override
    public long heapBytes() {
        return 200 + 160L * results.size() + (long) Double.BYTES * samples.length;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeBoolean(isOpen);
        if (isOpen) {
            StateIo.writeNumber(out, stage.everyNanos());
            out.writeLong(resultStamp);
            out.writeLong(windowLast);
            out.writeLong(lastStamp);
            out.writeByte(flags);
            moments.write(out);
            out.writeBoolean(stage.hasSpectrum() && sampleCount >= 0);
            StateIo.writeDoubles(out, samples, 0, stage.hasSpectrum() ? Math.max(0, sampleCount) : 0);
        }
    }

    @Override
    public void read(DataInput in) throws IOException {
        isOpen = in.readBoolean();
        if (!isOpen) {
            return;
        }
        boolean isSameWindow = StateIo.readNumber(in) == stage.everyNanos();
        resultStamp = in.readLong();
        windowLast = in.readLong();
        lastStamp = in.readLong();
        flags = in.readByte();
        moments.read(in);
        boolean hasAllSamples = in.readBoolean();
        samples = StateIo.readDoubles(in);
        sampleCount = hasAllSamples ? samples.length : -1;
        if (!isSameWindow) {
            // The old window ends here, and the next sample starts one of the new length.
            flags |= SampleRun.EDGE;
            endSegment();
        }
    }
}
