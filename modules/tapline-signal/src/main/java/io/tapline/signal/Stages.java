package io.tapline.signal;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.Differentiator;
import io.tapline.design.internal.HilbertFilter;
import io.tapline.design.internal.SavitzkyGolay;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.stages.Convolve;
import io.tapline.signal.internal.stages.Despike;
import io.tapline.signal.internal.stages.Envelope;
import io.tapline.signal.internal.stages.Mean;
import io.tapline.signal.internal.stages.Median;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.text.Units;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;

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

    /** The input's samples a second. */
    double rateHz();

    /** The samples a second after the last stage so far. */
    double outputRateHz();

    /** A FIR filter, which must be for the {@link #outputRateHz}. */
    default Stages filter(FirFilter filter) {
        if (Math.abs(filter.rateHz() - outputRateHz()) > 1e-12 * outputRateHz()) {
            throw new InvalidInputException("the filter is for " + Units.hertz(filter.rateHz())
                    + ", but at this point of the chain the rate is " + Units.hertz(outputRateHz()));
        }
        return then(new Convolve(filter));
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
        FirFilter taps = SavitzkyGolay.design(outputRateHz(), WindowStage.checked(window), degree);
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
        FirFilter taps = Differentiator.design(outputRateHz(), passHz, stopHz, attenuationDb);
        return then(new Convolve("derivative up to " + Units.hertz(passHz), taps, true));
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
        return then(new Envelope(fromHz, HilbertFilter.design(outputRateHz(), fromHz, attenuationDb)));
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
        return then(new Resample(outputRateHz(), toHz, attenuationDb));
    }

    private int samplesIn(Duration window) {
        return WindowStage.samplesIn(window, outputRateHz());
    }

    private Stages then(Stage stage) {
        return StagesHandle.append(this, stage);
    }
}
