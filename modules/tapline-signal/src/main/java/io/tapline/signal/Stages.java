package io.tapline.signal;

import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.Differentiator;
import io.tapline.design.internal.HilbertFilter;
import io.tapline.design.internal.Integrator;
import io.tapline.design.internal.ParameterException;
import io.tapline.design.internal.SavitzkyGolay;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.stages.Convolve;
import io.tapline.signal.internal.stages.Deadband;
import io.tapline.signal.internal.stages.Despike;
import io.tapline.signal.internal.stages.Envelope;
import io.tapline.signal.internal.stages.Mean;
import io.tapline.signal.internal.stages.Median;
import io.tapline.signal.internal.stages.Recursive;
import io.tapline.signal.internal.stages.Scale;
import io.tapline.signal.internal.stages.Silent;
import io.tapline.signal.internal.stages.Smooth;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StageChecks;
import io.tapline.signal.internal.stages.Stuck;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.text.Units;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Steps that a sensor's signal goes through, one after the other.
 *
 * <pre>{@code
 * Stages bearing = Stages.at(25_600).despike().filter(band).envelope(1500).resample(1000);
 * FilteredStream result = Tapline.filter(readings, bearing);
 * }</pre>
 *
 * <p>Each stage maps a whole segment to a segment, and the next takes that result, extended at its edges. A window is
 * an odd number of samples up to {@link FirFilter#MAX_LENGTH}, or a duration, which is rounded to samples and raised to
 * odd. A value that breaks a rule at its point of the chain throws {@link InvalidInputException}.
 *
 * <p>Stages are immutable: each method gives a longer chain. This interface is not for implementing.
 */
public interface Stages extends Serializable {
    /** No stage yet, for input of this many samples a second. That alone orders a stream and bridges its gaps. */
    static Stages at(double rateHz) {
        if (!(rateHz > 0 && Double.isFinite(rateHz))) {
            throw new ParameterException("rate", "rate must be finite and above 0 Hz, but is " + Units.hertz(rateHz));
        }
        return none(rateHz);
    }

    /**
     * No stage yet, for sensors that have no fixed rate, such as plant tags. Each reading is taken at its own stamp,
     * nothing is filled, and all stages are causal. A stage that works on frequencies is refused, and so is a window that
     * is a duration.
     */
    static Stages withoutRate() {
        return none(0);
    }

    private static Stages none(double rateHz) {
        record Handle(StageList list) implements Stages, StagesHandle<Stages> {
            @Override
            public Stages with(StageList other) {
                return new Handle(other);
            }

            @Override
            public double rateHz() {
                return list.rateHz();
            }

            @Override
            public double outputRateHz() {
                return list.outputRateHz();
            }

            @Override
            public String toString() {
                return list.toString();
            }
        }
        return new Handle(new StageList(rateHz, List.of()));
    }

    /** One filter. */
    static Stages of(FirFilter filter) {
        return at(filter.rateHz()).filter(filter);
    }

    /** One recursive filter. */
    static Stages of(IirFilter filter) {
        return at(filter.rateHz()).filter(filter);
    }

    /** The input's samples a second; 0 {@linkplain #withoutRate without a rate}. */
    double rateHz();

    /** The samples a second after the last stage so far; 0 if they are not evenly spaced. */
    double outputRateHz();

    /** A FIR filter, which must be for the {@link #outputRateHz}. */
    default Stages filter(FirFilter filter) {
        requireRate(filter.rateHz());
        return then(new Convolve(filter));
    }

    /** A recursive filter, which must be for the {@link #outputRateHz}. It makes the rule causal by default. */
    default Stages filter(IirFilter filter) {
        requireRate(filter.rateHz());
        return then(new Recursive(filter));
    }

    /** Exponential smoothing: y += (1 − exp(−Δt/lag)) · (x − y), where Δt is the step between the two stamps. */
    default Stages smooth(Duration lag) {
        return then(new Smooth((double) StageChecks.nanos("lag", lag), true, outputRateHz()));
    }

    /** Exponential smoothing with a lag in samples: y += (x − y) / (1 + lag). */
    default Stages smooth(double lag) {
        return then(new Smooth(lag, false, outputRateHz()));
    }

    /** gain · x + offset. */
    default Stages scale(double gain, double offset) {
        return then(Scale.of(gain, offset));
    }

    /** The line that takes {@code fromLow} to {@code toLow}, and {@code fromHigh} to {@code toHigh}. */
    default Stages scale(double fromLow, double fromHigh, double toLow, double toHigh) {
        return then(Scale.between(fromLow, fromHigh, toLow, toHigh));
    }

    /**
     * Emits a segment's first sample, and each that differs from the last emitted one by {@code change} or more. It comes
     * last in its chain.
     */
    default Stages deadband(double change) {
        return then(new Deadband(change, Deadband.NEVER));
    }

    /** A {@link #deadband(double) deadband} that also emits each sample that is this long after the last emitted one. */
    default Stages deadband(double change, Duration atLeastEvery) {
        return then(new Deadband(change, StageChecks.nanos("at-least-every", atLeastEvery)));
    }

    /** The running median. */
    default Stages median(int window) {
        return then(new Median(window));
    }

    /** The running median. */
    default Stages median(Duration window) {
        return median(samplesIn(window));
    }

    /** Replaces spikes, with a window of 7, a threshold of 3 and no least size. */
    default Stages despike() {
        return despike(Despike.WINDOW, Despike.THRESHOLD, 0);
    }

    /**
     * Hampel's filter. With m the window's median and s = 1.4826 · median |x − m|, a sample with |x − m| above both
     * {@code threshold} · s and {@code minSpike} becomes m. All others stay as they are.
     */
    default Stages despike(int window, double threshold, double minSpike) {
        return then(new Despike(window, threshold, minSpike));
    }

    /** See {@link #despike(int, double, double)}. */
    default Stages despike(Duration window, double threshold, double minSpike) {
        return despike(samplesIn(window), threshold, minSpike);
    }

    /** The running mean. */
    default Stages average(int window) {
        return then(new Mean(window, false, outputRateHz()));
    }

    /** The running mean. */
    default Stages average(Duration window) {
        return average(samplesIn(window));
    }

    /** Savitzky-Golay smoothing: the middle of the polynomial of this degree, up to 20, that fits the window best. */
    default Stages savgol(int window, int degree) {
        FirFilter taps = SavitzkyGolay.design(rateFor("savgol"), WindowStage.checked(window), degree);
        return then(new Convolve("savgol of degree " + degree, taps, true));
    }

    /** See {@link #savgol(int, int)}. */
    default Stages savgol(Duration window, int degree) {
        return savgol(samplesIn(window), degree);
    }

    /** The root of the running mean of squares. */
    default Stages rms(int window) {
        return then(new Mean(window, true, outputRateHz()));
    }

    /** The root of the running mean of squares. */
    default Stages rms(Duration window) {
        return rms(samplesIn(window));
    }

    /** The {@link #derivative(double, double, double) derivative} with an attenuation of 60 dB. */
    default Stages derivative(double passHz, double stopHz) {
        return derivative(passHz, stopHz, Stage.ATTENUATION_DB);
    }

    /**
     * The slope, in units per second. A ramp gives its own exactly. Up to {@code passHz} the gain is within 1% of 2πf,
     * and from {@code stopHz} it is the attenuation below the gain at {@code passHz}.
     */
    default Stages derivative(double passHz, double stopHz, double attenuationDb) {
        FirFilter taps = Differentiator.design(rateFor("derivative"), passHz, stopHz, attenuationDb);
        return then(new Convolve("derivative up to " + Units.hertz(passHz), taps, true));
    }

    /** The {@link #integrate(double, double, int, double) integral}, taken once, with an attenuation of 60 dB. */
    default Stages integrate(double lowHz, double highHz) {
        return integrate(lowHz, highHz, 1, Stage.ATTENUATION_DB);
    }

    /**
     * The integral over time, taken once or twice, as from acceleration to velocity or displacement. From {@code lowHz} to
     * {@code highHz} it is within 1% of the true one. It stops below half the one and above 1.25 times the other, and a
     * constant gives 0.
     */
    default Stages integrate(double lowHz, double highHz, int times, double attenuationDb) {
        FirFilter taps = Integrator.design(rateFor("integrate"), lowHz, highHz, times, attenuationDb);
        String name = (times == 1 ? "integral" : "double integral") + " from " + Units.hertz(lowHz) + " to "
                + Units.hertz(highHz);
        return then(new Convolve(name, taps, true));
    }

    /** The {@link #envelope(double, double) envelope} with an attenuation of 60 dB. */
    default Stages envelope(double fromHz) {
        return envelope(fromHz, Stage.ATTENUATION_DB);
    }

    /**
     * The magnitude of the analytic signal. For input from {@code fromHz} to that far below the Nyquist frequency, its
     * error is the attenuation below the amplitude.
     */
    default Stages envelope(double fromHz, double attenuationDb) {
        return then(new Envelope(fromHz, HilbertFilter.design(rateFor("envelope"), fromHz, attenuationDb)));
    }

    /** The {@link #resample(double, double) change of rate} with an attenuation of 60 dB. */
    default Stages resample(double toHz) {
        return resample(toHz, Stage.ATTENUATION_DB);
    }

    /**
     * The band-limited value at each multiple of 1/{@code toHz} since 1970, so all sensors share their output stamps.
     * With f the lower of the two Nyquist frequencies, it passes up to 0.8·f and stops from f, by up to 140 dB.
     */
    default Stages resample(double toHz, double attenuationDb) {
        return then(new Resample(rateFor("resample"), toHz, attenuationDb));
    }

    /** Figures for each window of time, each as the sensor {@code SENSOR/FIGURE}. It comes last in its chain. */
    default Stages summary(Summary summary) {
        return then(summary.at(outputRateHz()));
    }

    /**
     * The alarm for a frozen value: 1 from the first sample that is {@code after} or more into a run of values within
     * {@code within} of the run's first, and otherwise 0. It emits only changes, and comes last in its chain.
     */
    default Stages stuck(Duration after, double within) {
        return then(new Stuck(StageChecks.nanos("after", after), within));
    }

    /**
     * The alarm for a sensor that has sent nothing for this long: 1 at its last stamp plus {@code after}, and 0 at its first
     * reading and at the first after a silence. It comes last in its chain.
     */
    default Stages silent(Duration after) {
        return then(new Silent(StageChecks.nanos("after", after)));
    }

    /**
     * Adds a named output, whose chain takes the result of the stages so far. Its results are samples of the sensor {@code
     * SENSOR/NAME}. Once there is an output, only outputs come out, and only further outputs can follow.
     *
     * <pre>{@code
     * Stages.withoutRate().despike()
     *         .output("smooth", chain -> chain.smooth(Duration.ofSeconds(30)))
     *         .output("silent", chain -> chain.silent(Duration.ofMinutes(5)));
     * }</pre>
     */
    default Stages output(String name, UnaryOperator<Stages> chain) {
        StageList own = StagesHandle.listOf(this);
        StageList output = StagesHandle.listOf(chain.apply(none(own.rateForOutput(name))));
        return StagesHandle.replace(this, own.withOutput(name, output));
    }

    private void requireRate(double filterHz) {
        double rateHz = rateFor("a filter");
        if (Math.abs(filterHz - rateHz) > 1e-12 * rateHz) {
            throw new InvalidInputException("the filter is for " + Units.hertz(filterHz)
                    + ", but at this point of the chain the rate is " + Units.hertz(rateHz));
        }
    }

    private double rateFor(String stage) {
        return StagesHandle.listOf(this).rateFor(stage);
    }

    private int samplesIn(Duration window) {
        return WindowStage.samplesIn(window, outputRateHz());
    }

    private Stages then(Stage stage) {
        return StagesHandle.append(this, stage);
    }
}
