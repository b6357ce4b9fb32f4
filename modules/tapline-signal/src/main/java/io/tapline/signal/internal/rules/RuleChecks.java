package io.tapline.signal.internal.rules;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Align;
import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tells which stream options do not suit which stages. */
public final class RuleChecks {
    private static final int MOST_FILLED_PERIODS = 1 << 20;

    private RuleChecks() {}

    /** Throws {@link ParameterException}. */
    public static void check(StageList stages, StreamOptions options) {
        if (stages.rateHz() > 1e9) {
            throw new ParameterException(
                    "rate",
                    "rate " + Units.hertz(stages.rateHz()) + " is above 1 GHz, and stamps are whole nanoseconds");
        }
        if (!stages.hasRate()) {
            checkWithoutRate(options);
        }
        if (options.counter() && options.wrapLow().isPresent()) {
            throw new ParameterException(
                    "counter",
                    "counter cannot stand beside wrap; for a counter that rolls over, counter alone is enough");
        }
        requireCenterable(stages, options);
        stages.wholeChains().values().forEach(chain -> requireCenterable(chain, options));
        double longestSeconds = MOST_FILLED_PERIODS / stages.rateHz();
        if (options.maxFillDuration()
                .filter(fill -> fill.toNanos() / 1e9 > longestSeconds * (1 + 1e-12))
                .isPresent()) {
            throw new ParameterException(
                    "max-fill",
                    "max-fill can be at most " + Text.count(MOST_FILLED_PERIODS) + " periods, which at "
                            + Units.hertz(stages.rateHz()) + " is " + Units.seconds(longestSeconds)
                            + "; shorten it, or lower rate");
        }
        checkOutputStamps(stages, options);
        if (stages.hasRate() && options.grid().isEmpty()) {
            stages.allStages()
                    .flatMap(stage -> stage.silenceTimeout().stream())
                    .forEach(after -> requireAPeriod(after, stages.rateHz()));
        }
    }

    private static void requireAPeriod(Duration after, double rateHz) {
        if (after.toNanos() < TimeRules.periodOf(rateHz)) {
            throw new ParameterException(
                    "after",
                    "silent after " + Units.format(after) + " would raise an alarm between any two samples, which are "
                            + Units.seconds(1 / rateHz) + " apart; lengthen after");
        }
    }

    private static void requireCenterable(StageList chain, StreamOptions options) {
        Optional<String> reason = chain.stages().stream()
                .flatMap(stage -> stage.whyNotCentered().stream())
                .findFirst();
        if (isCentered(chain, options) && reason.isPresent()) {
            throw new ParameterException("align", reason.get());
        }
    }

    private static void checkWithoutRate(StreamOptions options) {
        refuseIf(options.grid().isPresent(), "grid");
        refuseIf(options.tolerance().isPresent(), "tolerance");
        refuseIf(options.align().equals(Optional.of(Align.CENTERED)), "align centered");
        boolean countsSamples = options.maxFillDuration().isEmpty()
                && options.maxFill() != StreamOptions.defaults().maxFill();
        refuseIf(countsSamples, "max-fill as a number of samples, and not as a duration,");
    }

    private static void refuseIf(boolean isSet, String option) {
        if (isSet) {
            throw StageList.missingRate(option);
        }
    }

    private static void checkOutputStamps(StageList stages, StreamOptions options) {
        boolean inputStamps = options.stamps() == StreamOptions.Stamps.INPUT;
        for (StepStage step : FusedStages.of(stages, options).steps()) {
            String type = step.key().type();
            if (!step.keepsStamps() && options.decimate() > 1) {
                throw new ParameterException(
                        "decimate",
                        "decimate cannot stand beside " + type
                                + (step.outputRateHz(1) > 0 && !step.endsChain()
                                        ? "; let " + type + " give the lower rate at once"
                                        : "; use resample in its place"));
            }
            if (!step.keepsStamps() && inputStamps) {
                throw new ParameterException(
                        "stamps", "stamps input cannot stand beside " + type + ", which makes stamps of its own");
            }
        }
        if (inputStamps && options.decimate() > 1) {
            throw new ParameterException(
                    "decimate", "decimate cannot stand beside stamps input, which gives each sample an output");
        }
    }

    static boolean isCentered(StageList stages, StreamOptions options) {
        boolean causal = !stages.hasRate() || stages.stages().stream().anyMatch(Stage::prefersCausal);
        return options.align().orElse(causal ? Align.CAUSAL : Align.CENTERED) == Align.CENTERED;
    }

    static List<String> warnings(StageList stages, StreamOptions options) {
        List<String> warnings = new ArrayList<>(
                AliasingCheck.warning(stages, options.decimate()).stream().toList());
        boolean distortsAngles = stages.stages().stream()
                .anyMatch(stage ->
                        (stage.filter().isPresent() || stage.recursiveFilter().isPresent()) && !stage.keepsLevel());
        if (options.wrapLow().isPresent()
                && distortsAngles
                && stages.angleAfter(new AngleRange(0, 1)).isPresent()) {
            warnings.add(
                    "wrap also wraps the output, but the filter's gain at 0 Hz is not exactly 1, so the angle's error grows with each turn");
        }
        if (options.grid().isPresent() && options.tolerance().isPresent()) {
            warnings.add("tolerance has no effect beside grid, which takes stamps as they are");
        }
        return warnings;
    }
}
