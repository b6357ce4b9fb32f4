package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.text.Units;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stages of a rule in their order, and the rate of its input. */
public record StageList(double rateHz, List<Stage> stages) implements Serializable {
    /** More than any signal needs, and few enough for the state's stated size. */
    private static final int MOST_STAGES = 64;

    public StageList {
        if (!(rateHz > 0 && Double.isFinite(rateHz))) {
            throw new ParameterException("rate", "rate must be finite and above 0 Hz, but is " + Units.hertz(rateHz));
        }
        if (stages.size() > MOST_STAGES) {
            throw new ParameterException("stages", "a rule can have at most " + MOST_STAGES + " stages");
        }
        stages = List.copyOf(stages);
    }

    /** These stages, and then one that was made for their {@link #outputRateHz}. */
    public StageList then(Stage stage) {
        return new StageList(
                rateHz, Stream.concat(stages.stream(), Stream.of(stage)).toList());
    }

    public double outputRateHz() {
        return rateBefore(stages.size());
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
