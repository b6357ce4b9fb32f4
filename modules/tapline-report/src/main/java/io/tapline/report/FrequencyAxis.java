package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.design.Measurement;
import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.response.PassRegion;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The frequencies that a plot spans. The axis is logarithmic if a linear one would squeeze a band edge against 0 Hz.
 *
 * @param fromHz above 0 if the axis is logarithmic
 */
record FrequencyAxis(double fromHz, double toHz, boolean logarithmic) {
    /** A linear axis leaves at least this share of its length below the lowest edge. */
    private static final double LEAST_SHARE = 0.02;

    /** From 0 Hz, or about a decade below the lowest edge, to the Nyquist frequency. */
    static FrequencyAxis whole(FilterResponse response, PassRegion passRegion) {
        List<Band> bands = response.measurement()
                .map(measured -> measured.bands().stream()
                        .map(Measurement.BandResult::band)
                        .toList())
                .orElse(passRegion.bands());
        return across(bands, 0, response.rateHz() / 2);
    }

    static FrequencyAxis of(PassRegion passRegion) {
        List<Band> bands = passRegion.bands();
        return across(bands, bands.get(0).fromHz(), bands.get(bands.size() - 1).toHz());
    }

    private static FrequencyAxis across(List<Band> bands, double fromHz, double toHz) {
        double lowestEdge = bands.stream()
                .flatMapToDouble(band -> DoubleStream.of(band.fromHz(), band.toHz()))
                .filter(hz -> hz > 0)
                .min()
                .orElse(toHz);
        if (lowestEdge >= LEAST_SHARE * toHz) {
            return new FrequencyAxis(fromHz, toHz, false);
        }
        // An edge that was measured may lie a rounding error below its round value.
        double decadeBelow = Math.pow(10, Math.floor(Math.log10(lowestEdge) + 1e-3) - 1);
        return new FrequencyAxis(fromHz > 0 ? fromHz : decadeBelow, toHz, true);
    }

    /** The frequency at a share of the axis's length, from 0 to 1. */
    double at(double share) {
        return Math.min(toHz, logarithmic ? fromHz * Math.pow(toHz / fromHz, share) : fromHz + (toHz - fromHz) * share);
    }

    /** The frequencies that cut the axis into parts of equal length, with both ends. */
    DoubleStream steps(int parts) {
        return IntStream.rangeClosed(0, parts).mapToDouble(i -> at((double) i / parts));
    }
}
