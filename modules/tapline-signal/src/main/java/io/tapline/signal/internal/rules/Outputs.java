package io.tapline.signal.internal.rules;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StepStage;
import java.util.List;

/** A rule's named outputs, as the last of its steps. */
record Outputs(StageList rule, StreamOptions options) implements StepStage {
    /** The outputs are not in the key. Each stores its own, so that one can change while the others carry on. */
    @Override
    public Key key() {
        return new Key("outputs", List.of());
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        List<Branch.Plan> plans = rule.outputs().keySet().stream()
                .map(name -> new Branch.Plan(rule, name, options, period))
                .toList();
        return (next, outputs) ->
                new Fork(plans.stream().map(plan -> new Branch(plan, outputs)).toList());
    }

    @Override
    public String describe() {
        return "outputs";
    }

    @Override
    public double delaySamples() {
        return 0;
    }

    @Override
    public long storedValues() {
        return rule.allStages().mapToLong(Stage::storedValues).sum();
    }

    @Override
    public boolean keepsStamps() {
        return false;
    }

    @Override
    public boolean endsChain() {
        return true;
    }
}
