package io.tapline.design;

import io.tapline.design.internal.FrequencyResponse;
import java.util.ArrayList;
import java.util.List;

/**
 * The limits on a filter's gain, for the design methods. Its methods give frequencies as fractions of the rate.
 *
 * @param bands pass and stop bands in turn, from 0 Hz to Nyquist
 * @param passLimit δp: the pass-band gain stays within 1 ± δp
 * @param stopLimit δs: the stop-band gain stays below it
 */
record SpectralMask(double rateHz, List<Band> bands, double passLimit, double stopLimit) {
    private static final double OVERSHOOT = Decibels.toGain(0.1);

    double from(int band) {
        return bands.get(band).fromHz() / rateHz;
    }

    double to(int band) {
        return bands.get(band).toHz() / rateHz;
    }

    /** The number of transitions; transition i lies between bands i and i + 1. */
    int transitions() {
        return bands.size() - 1;
    }

    double middleOfTransition(int transition) {
        return (to(transition) + from(transition + 1)) / 2;
    }

    double narrowestTransition() {
        double narrowest = 0.5;
        for (int i = 0; i < transitions(); i++) {
            narrowest = Math.min(narrowest, from(i + 1) - to(i));
        }
        return narrowest;
    }

    double dcGain() {
        return bands.get(0).idealGain();
    }

    double limit(Band band) {
        return band.passes() ? passLimit : stopLimit;
    }

    /** The gain that may not be exceeded anywhere, transitions included. */
    double ceiling() {
        return (1 + passLimit) * OVERSHOOT;
    }

    /** The attenuation that a window must give, since it leaves the same ripple in every band. */
    double windowAttenuationDb() {
        return -Decibels.ofGain(Math.min(passLimit, stopLimit));
    }

    SpectralMask tightenedBy(double decibels) {
        double factor = Decibels.toGain(-decibels);
        return new SpectralMask(rateHz, bands, passLimit * factor, stopLimit * factor);
    }

    Measurement measure(double[] taps) {
        return measure(FrequencyResponse.of(taps));
    }

    Measurement measure(FrequencyResponse response) {
        List<Measurement.BandResult> results = new ArrayList<>();
        double peak = 0;
        for (int i = 0; i < bands.size(); i++) {
            Band band = bands.get(i);
            double highest = response.highest(from(i), to(i));
            double deviation = band.passes() ? Math.max(highest - 1, 1 - response.lowest(from(i), to(i))) : highest;
            results.add(new Measurement.BandResult(band, limit(band), deviation));
            peak = Math.max(peak, highest);
            if (i < transitions()) {
                peak = Math.max(peak, response.highest(to(i), from(i + 1)));
            }
        }
        return new Measurement(results, peak, ceiling());
    }
}
