package io.tapline.signal.internal.response;

import io.tapline.design.Band;
import java.util.Arrays;
import java.util.List;

/** A filter's pass bands, as the frequencies at which to plot and measure it. */
public final class PassRegion {
    private final FilterResponse response;
    private final List<Band> bands;

    public PassRegion(FilterResponse response) {
        this.response = response;
        bands = response.passBands();
    }

    /** In ascending order, and never empty. */
    public List<Band> bands() {
        return bands;
    }

    /** Ascending frequencies in the region: every edge, about {@code points} even ones, and the sharp ones. */
    public double[] grid(int points) {
        double total = bands.stream().mapToDouble(PassRegion::width).sum();
        return bands.stream()
                .flatMapToDouble(band -> Arrays.stream(response.grid(
                        band.fromHz(),
                        band.toHz(),
                        width(band) == 0 ? 1 : (int) Math.ceil(points * width(band) / total))))
                .toArray();
    }

    /** Whether one band holds both frequencies, so that a line may join them. */
    public boolean joins(double lowerHz, double upperHz) {
        return bands.stream().anyMatch(band -> band.fromHz() <= lowerHz && upperHz <= band.toHz());
    }

    private static double width(Band band) {
        return band.toHz() - band.fromHz();
    }
}
