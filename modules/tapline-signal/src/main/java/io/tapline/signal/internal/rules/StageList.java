package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StageChecks;
import io.tapline.text.Text;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The stages of a rule in their order, and the rate of its input, which is 0 if it has none.
 *
 * @param outputs the chains that each take the result of {@code stages}, by name. If there are any, only theirs comes out.
 */
public record StageList(double rateHz, List<Stage> stages, Map<String, StageList> outputs) implements Serializable {
    /** Each output costs a sensor its own state and time, so a fleet's size limits them before this does. */
    private static final int MOST_OUTPUTS = 32;

    /** More than any signal needs, and few enough for the state's stated size. */
    private static final int MOST_STAGES = 64;

    public StageList {

        if (stages.size() > MOST_STAGES) {
            throw new ParameterException("stages", "a rule can have at most " + MOST_STAGES + " stages");
        }
        stages = List.copyOf(stages);
        outputs = Collections.unmodifiableMap(new LinkedHashMap<>(outputs));
    }

    public StageList(double rateHz, List<Stage> stages) {
        this(rateHz, stages, Map.of());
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

    /** The rate at which the chain of a further output starts. Throws if there can be no such output. */
    public double rateForOutput(String name) {
        new StageList(rateHz, stages).requireOpenEnd();
        StageChecks.name("outputs", name);
        if (outputs.containsKey(name)) {
            throw new ParameterException("outputs", "two outputs are named " + Text.quoted(name));
        }
        if (outputs.size() == MOST_OUTPUTS) {
            throw new ParameterException("outputs", "a rule can have at most " + MOST_OUTPUTS + " outputs");
        }
        return outputRateHz();
    }

    /** These stages and outputs, and one more output, whose chain starts at {@link #rateForOutput}. */
    public StageList withOutput(String name, StageList chain) {
        if (chain.rateHz != rateForOutput(name) || !chain.outputs.isEmpty()) {
            throw new ParameterException(
                    "outputs",
                    "the output " + Text.quoted(name)
                            + " must add its stages to the chain that it is given, and can have no outputs of its own");
        }
        Map<String, StageList> more = new LinkedHashMap<>(outputs);
        more.put(name, chain);
        return new StageList(rateHz, stages, more);
    }

    /** For each output, all stages from the input to its end. A rule without outputs has one such chain, named "". */
    public Map<String, StageList> wholeChains() {
        Map<String, StageList> chains = new LinkedHashMap<>(outputs.isEmpty() ? Map.of("", this) : Map.of());
        outputs.forEach((name, chain) -> chains.put(
                name,
                new StageList(
                        rateHz,
                        Stream.concat(stages.stream(), chain.stages.stream()).toList())));
        return chains;
    }

    /** The rule's own stages, and those of all its outputs. */
    public Stream<Stage> allStages() {
        return Stream.concat(stages.stream(), outputs.values().stream().flatMap(StageList::allStages));
    }

    /** The rate after the rule's own stages. */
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
        if (!outputs.isEmpty()) {
            throw new ParameterException("type", "no stage can follow the outputs; put it before them, or into one");
        }
        for (Stage stage : stages) {
            if (stage.endsChain()) {
                throw new ParameterException(
                        "type",
                        "no stage can follow " + stage.describe()
                                + ", which comes last in its chain; for several results, use outputs");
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
        return outputs.isEmpty() && stages.stream().allMatch(Stage::keepsStamps);
    }

    @Override
    public String toString() {
        String named = outputs.entrySet().stream()
                .map(output -> output.getKey() + " (" + output.getValue() + ")")
                .collect(Collectors.joining(", "));
        Stream<String> fork = outputs.isEmpty() ? Stream.of() : Stream.of("the outputs " + named);
        String text = Stream.concat(stages.stream().map(Stage::describe), fork).collect(Collectors.joining("; then "));
        return text.isEmpty() ? "no stages" : text;
    }
}
