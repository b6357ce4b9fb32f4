package io.tapline.signal.internal.stages;

import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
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

    /** The same in seconds, for input at this rate; NaN if that depends on a rate, and there is none. */
    default double delaySeconds(double rateHz) {
        return delaySamples() == 0 ? 0 : rateHz > 0 ? delaySamples() / rateHz : Double.NaN;
    }

    /** How many values it keeps for each sensor, for the estimate of the state's size. */
    long storedValues();

    /** The rate of the output, for input at the rate that the stage was made for; 0 if its stamps are uneven. */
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

    /** The names under which its results come out, if they have names of their own. */
    default List<String> figures() {
        return List.of();
    }

    /** After how much silence its step wants to be told of it; see {@code SilenceWatcher}. */
    default Optional<Duration> silenceTimeout() {
        return Optional.empty();
    }

    /** Whether no other stage may follow it. */
    default boolean endsChain() {
        return false;
    }

    /** Whether a constant comes out as it went in. */
    default boolean keepsLevel() {
        return true;
    }

    /** The range of the output if the input is an angle; empty if the output is then no angle. */
    default Optional<AngleRange> angleAfter(AngleRange input) {
        // A low-pass or a notch whose ripple moves its gain at 0 Hz a little still gives an angle.
        double gain = filter().map(fir -> Arrays.stream(fir.taps()).sum())
                .or(() -> recursiveFilter().map(iir -> iir.gainAt(0)))
                .orElse(0.0);
        return keepsLevel() || Math.abs(gain - 1) < 0.5 ? Optional.of(input) : Optional.empty();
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

    /** The recursive filter that does what the stage does, if there is one. Reports plot it. */
    default Optional<IirFilter> recursiveFilter() {
        return Optional.empty();
    }
}
