package io.tapline.signal.internal.rules;

import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowChain;
import io.tapline.signal.internal.steps.LengthPrefixed;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.Stateful;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import java.util.ArrayList;
import java.util.List;

/** A list of stages, prepared once for all sensors of a thread. It connects a new set of running steps for each. */
public final class StagePlan {
    private final List<WindowChain.Plan> chains = new ArrayList<>();
    private final List<StepStage.Factory> steps = new ArrayList<>();
    private final boolean prefixesLengths;
    private final double outputPeriod;

    /** For input samples that are {@code period} nanoseconds apart. Of the outputs, each {@code decimate}-th is kept. */
    public StagePlan(StageList stages, double period, boolean centered, boolean holdsEdges, int decimate) {
        this(FusedStages.of(stages), period, centered, holdsEdges, decimate);
    }

    StagePlan(FusedStages groups, double inputPeriod, boolean centered, boolean holdsEdges, int decimate) {
        double period = inputPeriod;
        for (StepStage stage : groups.steps()) {
            chains.add(new WindowChain.Plan(groups.windows().get(steps.size()), period, centered, holdsEdges, 1));
            steps.add(stage.prepare(period, holdsEdges));
            period = stage.keepsStamps() ? period : TimeRules.periodOf(stage.outputRateHz(1e9 / period));
        }
        chains.add(new WindowChain.Plan(groups.windows().get(steps.size()), period, centered, holdsEdges, decimate));
        outputPeriod = period;
        prefixesLengths = !StateLayout.fitsFormat2(
                groups.steps().stream().map(StepStage::key).toList());
    }

    /**
     * Connects one sensor's steps, from the last to the first, since each is given the next.
     *
     * @param state takes the steps in the order in which their state is stored
     * @return the first step
     */
    public WindowChain connect(Step last, NamedOutputs outputs, List<Stateful> state) {
        WindowChain chain = new WindowChain(chains.get(steps.size()), last);
        state.add(chain);
        for (int i = steps.size() - 1; i >= 0; i--) {
            StatefulStep step = steps.get(i).newStep(chain, outputs);
            chain = new WindowChain(chains.get(i), step);
            state.add(prefixesLengths ? new LengthPrefixed(step) : step);
            state.add(chain);
        }
        return chain;
    }

    /** From one output position to the next, before decimation, in nanoseconds. */
    public double outputPeriod() {
        return outputPeriod;
    }

    /** How many other input samples the first group of window stages needs for one output. */
    public long firstReach() {
        return chains.get(0).reach();
    }
}
