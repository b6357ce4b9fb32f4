package io.tapline.signal.internal.rules;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowGroup;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.signal.internal.time.TimeRules;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A rule's stages in the groups in which they run: the steps, and before and after each the window stages that stand
 * there. Those may be none.
 *
 * @param keepsEmptyGroups whether an empty group runs too. State format 2 stores one in each such place, and it lets
 *     window stages be added at a restart. Other rules go without, since each costs time and state for every sensor.
 */
record FusedStages(List<List<WindowStage>> windows, List<StepStage> steps, boolean keepsEmptyGroups)
        implements Stage.Collector {
    static FusedStages of(StageList stages, StreamOptions options) {
        FusedStages groups = new FusedStages(new ArrayList<>(List.of(new ArrayList<>())), new ArrayList<>(), false);
        stages.stages().forEach(stage -> stage.addTo(groups));
        if (!stages.outputs().isEmpty()) {
            groups.addStep(new Outputs(stages, options));
        }
        boolean onlyResamples = groups.steps.stream().allMatch(step -> isResampler(step.key()));
        return new FusedStages(groups.windows, groups.steps, stages.hasRate() && onlyResamples);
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

    /** All that runs for a sensor, in order. */
    List<StepStage> running(boolean centered, int decimate) {
        List<StepStage> running = new ArrayList<>();
        for (int i = 0; i <= steps.size(); i++) {
            if (keepsEmptyGroups || !windows.get(i).isEmpty()) {
                running.add(new WindowGroup(windows.get(i), centered, i == steps.size() ? decimate : 1));
            }
            if (i < steps.size()) {
                running.add(steps.get(i));
            }
        }
        return running;
    }

    List<StepStage.Key> keys() {
        return running(false, 1).stream().map(StepStage::key).toList();
    }

    /**
     * What reads stored steps and finishes their segment, which another rule began. It is made of this rule's stages
     * where they fit.
     */
    List<StepStage> runningAs(List<StepStage.Key> stored, double period, boolean centered, int decimate) {
        List<StepStage> running = new ArrayList<>();
        List<StepStage> unused = new ArrayList<>(steps);
        int resamplers = 0;
        Deque<List<WindowStage>> groups = groupsAfter(0);
        double rateHz = TimeRules.rateOf(period);
        for (StepStage.Key key : stored) {
            if (key.equals(WindowGroup.KEY)) {
                // The last group at a rate takes all that are left, so that the tail misses no stage, such as a scale.
                boolean takesAll = stored.stream()
                        .skip(running.size() + 1)
                        .takeWhile(later -> !isResampler(later))
                        .noneMatch(key::equals);
                List<WindowStage> own = new ArrayList<>();
                while (!groups.isEmpty() && (own.isEmpty() || takesAll)) {
                    own.addAll(groups.remove());
                }
                boolean decimates =
                        running.size() == stored.size() - 1 && running.stream().allMatch(Stage::keepsStamps);
                running.add(new WindowGroup(own, centered, decimates ? decimate : 1));
            } else {
                StepStage step = RetiredSteps.rebuild(key, rateHz, unused);
                unused.remove(step);
                running.add(step);
                rateHz = step.outputRateHz(rateHz);
                groups = isResampler(key) ? groupsAfter(++resamplers) : groups;
            }
        }
        return running;
    }

    /** The groups that stand behind exactly this many resamplers. */
    private Deque<List<WindowStage>> groupsAfter(int resamplers) {
        return IntStream.range(0, windows.size())
                .filter(i -> steps.stream()
                                .limit(i)
                                .filter(step -> isResampler(step.key()))
                                .count()
                        == resamplers)
                .mapToObj(windows::get)
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    private static boolean isResampler(StepStage.Key key) {
        return key.type().equals(Resample.TYPE);
    }
}
