package io.tapline.signal.internal.rules;

import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.steps.ForwardingStep;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.util.List;
import java.util.Set;

/**
 * Rebuilds the steps of a rule that has changed at a restart, from their keys in the state. They are needed once more, to
 * finish each sensor's open segment. Only a step that holds samples back or changes the rate needs a case here. Any
 * other is taken from the new rule if that has it too, and else lets the segment's tail pass unchanged.
 */
final class RetiredSteps {
    /** A signal's tail must not come out among the results of these, where it would look like an alarm. */
    private static final Set<String> GIVE_NO_SIGNAL = Set.of("stuck", "silent", "summary", "outputs");

    private RetiredSteps() {}

    static StepStage rebuild(StepStage.Key key, double rateHz, List<StepStage> ofNewRule) {
        List<Double> parameters = key.parameters();
        return switch (key.type()) {
            case Resample.TYPE -> new Resample(rateHz, parameters.get(0), parameters.get(1));
            default ->
                ofNewRule.stream()
                        .filter(step -> step.key().equals(key))
                        .findFirst()
                        .orElse(new Skipped(key));
        };
    }

    private record Skipped(Key key) implements StepStage {
        @Override
        public Factory prepare(double period, boolean holdsEdges) {
            return (next, outputs) -> new PassThrough(GIVE_NO_SIGNAL.contains(key.type()) ? Step.NOWHERE : next);
        }

        @Override
        public String describe() {
            return "retired " + key.type();
        }

        @Override
        public double delaySamples() {
            return 0;
        }

        @Override
        public long storedValues() {
            return 0;
        }
    }

    private static final class PassThrough extends ForwardingStep {
        PassThrough(Step next) {
            super(next);
        }

        @Override
        public void add(SampleRun run) {
            next.add(run);
        }

        @Override
        public long heapBytes() {
            return 16;
        }

        @Override
        public void write(DataOutput out) {}

        @Override
        public void read(DataInput in) {}
    }
}
