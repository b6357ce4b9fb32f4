package io.tapline.signal.internal.rules;

import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowStage;
import java.util.ArrayList;
import java.util.List;

/**
 * A rule's stages in the groups in which they run. Window stages that follow each other are fused into one group, for
 * speed. A group, which may be empty, stands before and after each step.
 */
record FusedStages(List<List<WindowStage>> windows, List<StepStage> steps) implements Stage.Collector {
    static FusedStages of(StageList stages) {
        FusedStages groups = new FusedStages(new ArrayList<>(List.of(new ArrayList<>())), new ArrayList<>());
        stages.stages().forEach(stage -> stage.addTo(groups));
        return groups;
    }

    @Override
    public void addWindow(WindowStage stage) {
        windows.get(steps.size()).add(stage);
    }

    @Override
    public void addStep(StepStage stage) {
        steps.add(stage);
        windows.add(new ArrayList<>());
    }

    /** These windows around the steps of stored state, to finish a segment that another rule began. */
    FusedStages around(StateLayout stored) {
        FusedStages groups = of(new StageList(1e9 / stored.period(), List.of()));
        double rateHz = 1e9 / stored.period();
        for (StepStage.Key key : stored.steps()) {
            StepStage step = RetiredSteps.rebuild(key, rateHz);
            groups.addStep(step);
            rateHz = step.outputRateHz(rateHz);
        }
        for (int i = 0; i < Math.min(windows.size(), groups.windows.size()); i++) {
            groups.windows.set(i, windows.get(i));
        }
        return groups;
    }
}
