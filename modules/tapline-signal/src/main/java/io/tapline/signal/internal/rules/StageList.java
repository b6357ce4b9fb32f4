package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.stages.Stage;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stages of a rule in their order, and the rate of its input, which is 0 if it has none. */
public record StageList(double rateHz, List<Stage> stages) implements Serializable {
    /** More than any signal needs, and few enough for the state's stated size. */
    private static final int MOST_STAGES = 64;

    public StageList {

        if (stages.size() > MOST_STAGES) {
            throw new ParameterException("stages", "a rule can have at most " + MOST_STAGES + " stages");
        }
        stages = List.copyOf(stages);
    }

    /** The error for something that needs a rate, in a rule that has none. */
    public static ParameterException missingRate(String needer) {
        return new ParameterException(
                "rate",
                "rate is missing: " + needer
                        + " needs the number of samples per second; for a sensor with no even clock, give a grid too");
    }

    public boolean hasRate() {
        return rateHz > 0;
    }

    /** These stages, and then one that was made for their {@link #outputRateHz}. */
    public StageList then(Stage stage) {
        requireOpenEnd();
        if (!hasRate() && stage.needsEvenRate()) {
            throw missingRate(stage.describe());
        }
        return new StageList(
                rateHz, Stream.concat(stages.stream(), Stream.of(stage)).toList());
    }

    public double outputRateHz() {
        return rateBefore(stages.size());
    }

    /** The rate for a further stage that needs one. */
    public double rateFor(String stage) {
        requireOpenEnd();
        if (!hasRate()) {
            throw missingRate(stage);
        }
        return outputRateHz();
    }

    /** Throws if no stage can follow these. */
    public void requireOpenEnd() {
        for (Stage stage : stages) {
            if (stage.endsChain()) {
                throw new ParameterException(
                        "type", "no stage can follow " + stage.describe() + ", which comes last in its chain");
            }
        }
    }

    /** The rate of a stage's input. */
    public double rateBefore(int index) {
        double rate = rateHz;
        for (Stage stage : stages.subList(0, index)) {
            rate = stage.outputRateHz(rate);
        }
        return rate;
    }

    public List<FirFilter> filters() {
        return stages.stream().flatMap(stage -> stage.filter().stream()).toList();
    }

    /** The range of the output if the input is an angle; empty if the output is then no angle. */
    public Optional<AngleRange> angleAfter(AngleRange input) {
        Optional<AngleRange> range = Optional.of(input);
        for (Stage stage : stages) {
            range = range.flatMap(stage::angleAfter);
        }
        return range;
    }

    /** Whether each input sample gets one output with its own timestamp. */
    public boolean keepsStamps() {
        return stages.stream().allMatch(Stage::keepsStamps);
    }

    @Override
    public String toString() {
        return stages.isEmpty()
                ? "no stages"
                : stages.stream().map(Stage::describe).collect(Collectors.joining("; then "));
    }
}
