package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import java.util.List;

/**
 * A stage that runs as a {@link StatefulStep} of its own, which owns and stores its state. A resampler is one, and so is
 * anything with feedback, with new timestamps or with several outputs.
 */
public interface StepStage extends Stage {
    /**
     * Identifies the step's state in a checkpoint. A sensor carries on from stored state only if its rule has steps with
     * the same keys; otherwise its segment ends. So list just those parameters that the stored bytes depend on.
     */
    record Key(String type, List<Double> parameters) {}

    /** Makes each sensor's step. One factory serves all sensors of a thread, so it holds what they can share. */
    interface Factory {
        /** The step hands its results to {@code next}, or to {@code outputs} if they have names of their own. */
        StatefulStep newStep(Step next, NamedOutputs outputs);
    }

    Key key();

    /**
     * Does the work that all sensors of one thread share.
     *
     * @param period from one input sample to the next, in nanoseconds
     * @param holdsEdges whether a segment is extended with its first and last value; otherwise it is with zeros
     */
    Factory prepare(double period, boolean holdsEdges);

    @Override
    default void addTo(Collector collector) {
        collector.addStep(this);
    }
}
