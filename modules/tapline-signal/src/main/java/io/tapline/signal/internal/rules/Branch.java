package io.tapline.signal.internal.rules;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.output.AngleWrapper;
import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.SilenceWatcher;
import io.tapline.signal.internal.steps.Stateful;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The steps of one named output, for one sensor. Its results come out as {@code SENSOR/NAME}. */
final class Branch implements StatefulStep {
    /** An output as the sensors of one thread share it. */
    static final class Plan {
        private final String name;
        private final FusedStages stages;
        private final double period;
        private final boolean centered;
        private final boolean holdsEdges;
        private final Optional<AngleRange> angle;
        private final List<StepStage.Key> keys;
        private final boolean isAtOwnRate;
        private final Map<List<StepStage.Key>, StagePlan> byKeys = new HashMap<>();

        /** {@code period} is not the rule's own while this finishes a segment that began at another rate. */
        Plan(StageList rule, String name, StreamOptions options, double period) {
            this.name = name;
            this.period = period;
            StageList chain = Objects.requireNonNull(rule.outputs().get(name));
            StageList whole = Objects.requireNonNull(rule.wholeChains().get(name));
            stages = FusedStages.of(chain, options);
            centered = RuleChecks.isCentered(whole, options);
            holdsEdges = options.edges() == StreamOptions.Edges.HOLD;
            angle = options.wrapLow().isEmpty()
                    ? Optional.empty()
                    : whole.angleAfter(new AngleRange(
                            options.wrapLow().orElseThrow(), options.wrapHigh().orElseThrow()));
            keys = stages.keys();
            isAtOwnRate = period == TimeRules.periodOf(chain.rateHz());
            if (isAtOwnRate) {
                byKeys.put(keys, new StagePlan(stages.running(centered, 1), period, holdsEdges, 1));
            }
        }

        /** The steps that read state with these keys. */
        private StagePlan stepsFor(List<StepStage.Key> stored) {
            return byKeys.computeIfAbsent(
                    stored, any -> new StagePlan(stages.runningAs(stored, period, centered, 1), period, holdsEdges, 1));
        }

        private Step connect(StagePlan steps, NamedOutputs outputs, List<Stateful> state) {
            NamedOutputs figures = (figure, figurePeriod) -> outputs.open(name + "/" + figure, figurePeriod);
            Step last = outputs.open(name, steps.outputPeriod());
            return angle.isEmpty()
                    ? steps.connect(last, figures, state)
                    : steps.connect(
                            new AngleWrapper(angle.get().low(), angle.get().high(), last),
                            AngleWrapper.around(figures, angle.get()),
                            state);
        }
    }

    private static final long NOT_STARTED = -1;

    private final Plan plan;
    private final NamedOutputs outputs;
    private final List<Stateful> steps = new ArrayList<>(2);
    private Step first;

    /** Where in the sensor's segment this output's own begins. That is later than 0 if a restart has added or changed it. */
    private long start = NOT_STARTED;

    Branch(Plan plan, NamedOutputs outputs) {
        this.plan = plan;
        this.outputs = outputs;
        // At another rate the rule's own steps may not work at all, and only stored ones will run.
        first = plan.isAtOwnRate ? plan.connect(plan.stepsFor(plan.keys), outputs, steps) : Step.NOWHERE;
    }

    String name() {
        return plan.name;
    }

    @Override
    public void expect(int samples) {
        first.expect(samples);
    }

    @Override
    public void add(SampleRun run) {
        if (start == NOT_STARTED && (run.position() == 0 || !run.is(SampleRun.HIDDEN))) {
            start = run.position();
        }
        if (start != NOT_STARTED) {
            first.add(start == 0 ? run : run.at(run.position() - start));
        }
    }

    @Override
    public void flush() {
        first.flush();
    }

    @Override
    public void endSegment() {
        if (start != NOT_STARTED) {
            first.endSegment();
        }
        start = NOT_STARTED;
    }

    @Override
    public void addWatchers(List<SilenceWatcher> watchers) {
        steps.forEach(step -> step.addWatchers(watchers));
    }

    @Override
    public long earliestWaiting() {
        long earliest = Long.MAX_VALUE;
        for (Stateful step : steps) {
            earliest = Math.min(earliest, step.earliestWaiting());
        }
        return earliest;
    }

    @Override
    public int waitingSamples() {
        int waiting = 0;
        for (Stateful step : steps) {
            waiting += step.waitingSamples();
        }
        return waiting;
    }

    @Override
    public long heapBytes() {
        long bytes = 256;
        for (Stateful step : steps) {
            bytes += step.heapBytes();
        }
        return bytes;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        StepKeys.write(out, plan.keys);
        StateIo.writeNumber(out, start);
        for (Stateful step : steps) {
            step.write(out);
        }
    }

    /** If the output had other steps, they finish its segment here, and it starts a new one at the next sample. */
    @Override
    public void read(DataInput in) throws IOException {
        List<StepStage.Key> stored = StepKeys.read(in);
        long storedStart = StateIo.readNumber(in);
        if (!plan.isAtOwnRate) {
            first = plan.connect(plan.stepsFor(stored), outputs, steps);
        }
        if (!plan.isAtOwnRate || stored.equals(plan.keys)) {
            start = storedStart;
            readAll(steps, in);
        } else if (storedStart != NOT_STARTED) {
            List<Stateful> old = new ArrayList<>();
            Step oldFirst = plan.connect(
                    plan.stepsFor(stored), (name, period) -> new EdgeFlagger(outputs.open(name, period)), old);
            readAll(old, in);
            oldFirst.endSegment();
        }
    }

    private static void readAll(List<Stateful> steps, DataInput in) throws IOException {
        for (Stateful step : steps) {
            step.read(in);
        }
    }

    /** Flags the tail of a changed output, which has not passed through all the stages of either chain. */
    private record EdgeFlagger(Step next) implements Step {
        @Override
        public void add(SampleRun run) {
            next.add(run.part(0, run.count(), run.values(), run.from(), run.flags() | SampleRun.EDGE));
        }

        @Override
        public void flush() {
            next.flush();
        }

        @Override
        public void endSegment() {
            next.endSegment();
        }
    }
}
