package io.tapline.signal.internal.stages;

import io.tapline.design.FirFilter;
import java.io.Serializable;
import java.util.Optional;

/**
 * The immutable specification of one operation on a signal. It states what it needs and what it does to rate, delay and
 * timestamps, and it builds the part that runs for each sensor. Implement one of its two kinds: a {@link WindowStage} if
 * each output is a function of a window of inputs, or else a {@link StepStage}.
 */
public interface Stage extends Serializable {
    /** The default for the stages that design a filter of their own. */
    double ATTENUATION_DB = 60;

    /** Collects a rule's stages in their order. Each stage calls the method for its own kind. */
    interface Collector {
        void addWindow(WindowStage stage);

        void addStep(StepStage stage);
    }

    void addTo(Collector collector);

    /** One line that describes the stage in a dry run or a report. */
    String describe();

    /** By how many input samples the output trails the input. */
    double delaySamples();

    /** How many values it keeps for each sensor, for the estimate of the state's size. */
    long storedValues();

    /** The rate of the output, for input at the rate that the stage was made for. */
    default double outputRateHz(double rateHz) {
        return rateHz;
    }

    /** Whether its result depends on the samples being evenly spaced in time, as a frequency response does. */
    default boolean needsEvenRate() {
        return true;
    }

    /** Whether it gives each input sample one output with the same timestamp, as whole records and SQL need. */
    default boolean keepsStamps() {
        return true;
    }

    /** Whether a constant comes out as it went in, so that an angle is still an angle. */
    default boolean keepsLevel() {
        return true;
    }

    /** Whether a rule with this stage is causal unless {@code align} says otherwise. */
    default boolean prefersCausal() {
        return filter().filter(FirFilter::isMinimumPhase).isPresent();
    }

    /** The error message for {@code align: centered}, if the stage's delay cannot be taken out. */
    default Optional<String> whyNotCentered() {
        return Optional.empty();
    }

    /** The FIR filter that does what the stage does, if there is one. Reports plot it. */
    default Optional<FirFilter> filter() {
        return Optional.empty();
    }
}
