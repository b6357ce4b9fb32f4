package io.tapline.signal.internal.rules;

import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowGroup;
import io.tapline.signal.internal.steps.LengthPrefixed;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.RunCollector;
import io.tapline.signal.internal.steps.Stateful;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list of stages, prepared once for all sensors of a thread. It connects a new set of running steps for each. */
public final class StagePlan {
    private final List<StepStage> stages;
    private final List<StepStage.Factory> factories = new ArrayList<>();
    private final double outputPeriod;

    /** Null if the last step is a group of windows, which does this work itself. */
    private final RunCollector.@Nullable Shared collected;

    /** For input samples that are {@code inputPeriod} nanoseconds apart. Of the outputs, each {@code decimate}-th is kept. */
    StagePlan(List<StepStage> stages, double inputPeriod, boolean holdsEdges, int decimate) {
        this.stages = stages;
        double period = inputPeriod;
        for (StepStage stage : stages) {
            factories.add(stage.prepare(period, holdsEdges));
            period = stage.keepsStamps() ? period : TimeRules.periodOf(stage.outputRateHz(TimeRules.rateOf(period)));
        }
        outputPeriod = period;
        boolean endsInWindows =
                !stages.isEmpty() && stages.get(stages.size() - 1).key().equals(WindowGroup.KEY);
        boolean decimates = stages.stream().allMatch(Stage::keepsStamps);
        collected = endsInWindows ? null : new RunCollector.Shared(decimates ? decimate : 1);
    }

    /**
     * Connects one sensor's steps, from the last to the first, since each is given the next.
     *
     * @param state takes the steps in the order in which their state is stored
     * @return the first step
     */
    public Step connect(Step last, NamedOutputs outputs, List<Stateful> state) {
        Step next = collected == null ? last : new RunCollector(collected, last);
        for (int i = stages.size() - 1; i >= 0; i--) {
            StatefulStep step = factories.get(i).newStep(next, outputs);
            state.add(StateLayout.isInFormat2(stages.get(i).key()) ? step : new LengthPrefixed(step));
            next = step;
        }
        return next;
    }

    /** From one output position to the next, before decimation, in nanoseconds; 0 if the stamps are uneven. */
    public double outputPeriod() {
        return outputPeriod;
    }

    /** How many values the first step keeps. A batch that is much shorter than that is not worth computing. */
    public long firstReach() {
        return stages.isEmpty() ? 0 : stages.get(0).storedValues();
    }
}
