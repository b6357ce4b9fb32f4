package io.tapline.signal.internal;

import io.tapline.convolve.internal.Kernels;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.order.Sequencer;
import io.tapline.signal.internal.output.AngleWrapper;
import io.tapline.signal.internal.output.InputStampInterpolator;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StateLayout;
import io.tapline.signal.internal.spacing.AngleUnwrapper;
import io.tapline.signal.internal.spacing.CounterTotal;
import io.tapline.signal.internal.spacing.GapFiller;
import io.tapline.signal.internal.spacing.MeanGrid;
import io.tapline.signal.internal.spacing.OwnStamps;
import io.tapline.signal.internal.spacing.PointGrid;
import io.tapline.signal.internal.spacing.Spacing;
import io.tapline.signal.internal.spacing.WatchedSpacing;
import io.tapline.signal.internal.stages.WindowChain;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.SampleHistory;
import io.tapline.signal.internal.steps.SilenceWatcher;
import io.tapline.signal.internal.steps.Stateful;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What one signal's samples go through once they are in order: even spacing, then the stages, then the output. A sensor
 * of a job has one path, and so has each column of a recording.
 */
public final class SignalPath {
    private final StreamOptions options;
    private final TimeRules time;
    private final Spacing spacing;
    private final Step firstStep;

    /** All that keeps state, except the spacing, from the last step to the first. */
    private final Stateful[] steps;

    private final List<SilenceWatcher> watchers;

    /** For a signal whose stages have no named outputs. */
    public SignalPath(Rule rule, SensorHealth health, Step output) {
        this(rule, health, output, NamedOutputs.NONE);
    }

    /** Connects the steps backwards, since each is given the next. */
    public SignalPath(Rule rule, SensorHealth health, Step output, NamedOutputs namedOutputs) {
        options = rule.options();
        time = rule.time();
        StateLayout layout = rule.layout();
        List<Stateful> stateful = new ArrayList<>();
        Step next = rule.outputAngle()
                .<Step>map(angle -> new AngleWrapper(angle.low(), angle.high(), output))
                .orElse(output);
        InputStampInterpolator stamps = null;
        if (layout.inputStamps()) {
            stamps = new InputStampInterpolator(time.period(), rule.stampedValues, next);
            stateful.add(stamps);
            next = stamps;
        }
        NamedOutputs named = rule.outputAngle()
                .map(angle -> AngleWrapper.around(namedOutputs, angle))
                .orElse(namedOutputs);
        firstStep = rule.plan().connect(next, named, stateful);
        List<SilenceWatcher> found = new ArrayList<>();
        stateful.forEach(step -> step.addWatchers(found));
        watchers = List.copyOf(found);
        steps = stateful.toArray(Stateful[]::new);
        Spacing even = spacingOf(rule, health, firstStep);
        even = stamps == null ? even : stamps.watching(even);
        even = watchers.isEmpty() ? even : new WatchedSpacing(watchers, time.period(), even);
        even = layout.counter() ? new CounterTotal(time.period(), even) : even;
        spacing = layout.wraps() ? new AngleUnwrapper(layout.wrapHigh() - layout.wrapLow(), time.period(), even) : even;
    }

    private static Spacing spacingOf(Rule rule, SensorHealth health, Step next) {
        StreamOptions.Grid grid = rule.layout().grid();
        if (grid == null) {
            return rule.time().hasRate()
                    ? new GapFiller(rule.time(), health, next)
                    : new OwnStamps(rule.time(), health, next);
        }
        return grid == StreamOptions.Grid.MEAN
                ? new MeanGrid(rule.grid, health, next)
                : new PointGrid(grid == StreamOptions.Grid.HOLD, !rule.layout().inputStamps(), rule.grid, health, next);
    }

    /**
     * Takes a record's samples from {@code first} on, up to the first invalid one, which counts as missing.
     *
     * @param start where in {@code values} the record begins
     * @return that sample's index, or {@code count} if all were valid
     */
    public int add(long stamp, double[] values, int start, int first, int count) {
        int end = firstInvalid(values, start + first, start + count) - start;
        addValid(stamp, first, values, start + first, end - first);
        if (end < count) {
            spacing.skip(1, time.stamp(stamp, end));
        }
        return end;
    }

    /** The index of the first invalid value from one index up to the other; {@code to} if there is none. */
    int firstInvalid(double[] values, int from, int to) {
        return Kernels.best().firstOutside(values, from, to, options.validMin(), options.validMax());
    }

    /** Takes samples of which the first is {@code offset} periods after {@code origin}. */
    private void addValid(long origin, int offset, double[] values, int from, int count) {
        if (count > 0) {
            spacing.add(origin, offset, values, from, count);
        }
    }

    /** Takes the valid samples of so many records that follow each other without a gap, and have one each. */
    void addSteady(RecordBatch<?> records, int first, int count) {
        if (time.hasRate()) {
            addValid(records.time(first), 0, records.values(), records.start(first), count);
        } else if (count > 0) {
            spacing.addListed(records.times(), first, records.values(), records.start(first), count);
        }
    }

    /** Whether {@link #add} would take the value. */
    public boolean isValid(double value) {
        return value >= options.validMin() && value <= options.validMax();
    }

    public static String faultOf(double invalid) {
        return Double.isFinite(invalid)
                ? "the value is outside valid-range"
                : "the value is " + (Double.isNaN(invalid) ? "missing or NaN" : "infinite");
    }

    /** Notes that samples are missing before the one with this stamp. */
    public void skip(long samples, long stamp) {
        if (samples >= Sequencer.NEW_SEGMENT) {
            spacing.endSegment();
        } else if (samples > 0) {
            spacing.skip(samples, stamp);
        }
    }

    /** Prepares for this many samples, which must all come, with a {@link #flush}, before any other signal's. */
    public void expect(int samples) {
        firstStep.expect(samples);
    }

    /** Emits all that can be computed. */
    public void flush() {
        firstStep.flush();
    }

    List<SilenceWatcher> watchers() {
        return watchers;
    }

    /** Ends the segment, and emits its tail. */
    public void finish() {
        spacing.endSegment();
    }

    /** The first stamp that may yet be emitted for input so far; {@link Long#MAX_VALUE} if there is none. */
    public long earliestWaiting() {
        long earliest = spacing.earliestWaiting();
        for (Stateful step : steps) {
            earliest = Math.min(earliest, step.earliestWaiting());
        }
        return earliest;
    }

    public int waitingSamples() {
        // With input stamps, the other steps hold points of the grid, which are no samples.
        if (steps.length > 0 && steps[0] instanceof InputStampInterpolator samples) {
            return samples.waitingSamples();
        }
        long waiting = 0;
        for (Stateful step : steps) {
            waiting += step.waitingSamples();
        }
        return (int) Math.min(1 << 30, waiting);
    }

    public long heapBytes() {
        long bytes = 64 + spacing.heapBytes();
        for (Stateful step : steps) {
            bytes += step.heapBytes();
        }
        return bytes;
    }

    public void write(DataOutput out) throws IOException {
        spacing.write(out);
        for (Stateful step : steps) {
            step.write(out);
        }
    }

    /** Reads what a signal of the same {@link StateLayout} wrote. */
    public void read(DataInput in, int format) throws IOException {
        if (format == 1) {
            SampleHistory input = ((WindowChain) firstStep).readFormat1(in);
            ((GapFiller) spacing)
                    .resume(input.end(), input.end() == 0 ? 0 : input.at(input.end() - 1), StateIo.readNumber(in));
            return;
        }
        spacing.read(in);
        for (Stateful step : steps) {
            step.read(in);
        }
    }
}
