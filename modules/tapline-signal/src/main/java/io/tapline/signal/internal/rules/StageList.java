package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Stages;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one implementation of {@link Stages}. */
public record StageList(double rateHz, List<Stage> stages) implements Stages {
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

    public static StageList of(Stages stages) {
        if (stages instanceof StageList list) {
            return list;
        }
        throw new InvalidInputException("stages must start from Stages.at, but are " + stages);
    }

    /** These stages, and then one that was made for their {@link #outputRateHz}. */
    public StageList then(Stage stage) {
        return new StageList(
                rateHz, Stream.concat(stages.stream(), Stream.of(stage)).toList());
    }

    @Override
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

    List<Resample> resamples() {
        return stages.stream()
                .filter(Resample.class::isInstance)
                .map(Resample.class::cast)
                .toList();
    }

    /** The stages before, between and after the changes of rate. */
    List<List<WindowStage>> chains() {
        List<List<WindowStage>> chains = new ArrayList<>(List.of(new ArrayList<>()));
        for (Stage stage : stages) {
            if (stage instanceof WindowStage window) {
                chains.get(chains.size() - 1).add(window);
            } else {
                chains.add(new ArrayList<>());
            }
        }
        return chains;
    }

    @Override
    public String toString() {
        return stages.isEmpty()
                ? "no stages"
                : stages.stream().map(Stage::describe).collect(Collectors.joining("; then "));
    }
}
