package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.design.FirFilter;
import io.tapline.design.internal.FrequencyResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The frequencies that a filter passes: its pass bands, or without a specification, those within 3 dB of its peak. */
final class PassRegion {
    private static final int SLICES = 2048;

    private final List<Band> bands;

    PassRegion(FirFilter filter) {
        bands = filter.spec()
                .map(spec -> spec.bands().stream().filter(Band::passes).toList())
                .orElseGet(() -> nearPeak(filter));
    }

    /** About {@code points} ascending frequencies in the region, with every edge. */
    double[] grid(int points) {
        double total = bands.stream().mapToDouble(PassRegion::width).sum();
        return bands.stream()
                .flatMapToDouble(band -> {
                    int steps = width(band) == 0 ? 1 : (int) Math.ceil(points * width(band) / total);
                    return IntStream.rangeClosed(0, steps)
                            .mapToDouble(i -> Math.min(band.fromHz() + width(band) * i / steps, band.toHz()));
                })
                .toArray();
    }

    /** Whether one band holds both frequencies, so that a line may join them. */
    boolean joins(double lowerHz, double upperHz) {
        return bands.stream().anyMatch(band -> band.fromHz() <= lowerHz && upperHz <= band.toHz());
    }

    private static double width(Band band) {
        return band.toHz() - band.fromHz();
    }

    private static List<Band> nearPeak(FirFilter filter) {
        FrequencyResponse response = FrequencyResponse.of(filter.taps());
        double threshold = response.highest(0, 0.5) / Math.sqrt(2);
        double sliceHz = filter.rateHz() / 2 / SLICES;
        List<Band> bands = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= SLICES; i++) {
            if (i == SLICES || response.highest(0.5 * i / SLICES, 0.5 * (i + 1) / SLICES) < threshold) {
                if (i > start) {
                    bands.add(Band.pass(start * sliceHz, i * sliceHz));
                }
                start = i + 1;
            }
        }
        return bands;
    }
}
