package io.tapline.signal.internal.response;

import io.tapline.design.Band;
import io.tapline.design.Measurement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The frequencies that a filter passes: its pass bands, or without a specification, those within 3 dB of its peak. */
public final class PassRegion {
    private static final int FEWEST_STEPS = 2048;
    private static final int BISECTIONS = 50;

    private final FilterResponse response;
    private final List<Band> bands;

    public PassRegion(FilterResponse response) {
        this.response = response;
        bands = response.measurement()
                .map(measured -> measured.bands().stream()
                        .map(Measurement.BandResult::band)
                        .filter(Band::passes)
                        .toList())
                .orElseGet(this::nearPeak);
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

    private List<Band> nearPeak() {
        double[] hz = response.grid(0, response.rateHz() / 2, Math.max(FEWEST_STEPS, 2 * response.order()));
        double[] gains = Arrays.stream(hz).map(response::gainAt).toArray();
        double threshold = Arrays.stream(gains).max().orElseThrow() / Math.sqrt(2);
        List<Band> found = new ArrayList<>();
        double fromHz = 0;
        for (int i = 0; i < hz.length; i++) {
            if (gains[i] < threshold) {
                continue;
            }
            if (i > 0 && gains[i - 1] < threshold) {
                fromHz = edge(hz[i], hz[i - 1], threshold);
            }
            if (i == hz.length - 1) {
                found.add(Band.pass(fromHz, hz[i]));
            } else if (gains[i + 1] < threshold) {
                found.add(Band.pass(fromHz, edge(hz[i], hz[i + 1], threshold)));
            }
        }
        return found;
    }

    private double edge(double insideHz, double outsideHz, double threshold) {
        double inside = insideHz;
        double outside = outsideHz;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (inside + outside) / 2;
            if (response.gainAt(middle) < threshold) {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        return inside;
    }
}
