package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.design.Measurement;
import io.tapline.design.internal.FrequencyResponse;
import io.tapline.report.Chart.Limit;
import io.tapline.report.Chart.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The plots of a filter's responses. */
final class FilterCharts {
    private static final String FREQUENCY = "Frequency (Hz)";
    private static final int FEWEST_POINTS = 2048;
    private static final int MOST_POINTS = 32_768;
    private static final int TRANSITION_POINTS = 64;

    private final FirFilter filter;
    private final FrequencyResponse response;
    private final PassRegion passRegion;
    private final int points;

    private FilterCharts(FirFilter filter) {
        this.filter = filter;
        response = FrequencyResponse.of(filter.taps());
        passRegion = new PassRegion(filter);
        points = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, 8 * filter.length()));
    }

    static List<Chart> of(FirFilter filter) {
        FilterCharts charts = new FilterCharts(filter);
        double[] step = filter.taps();
        Arrays.parallelPrefix(step, Double::sum);
        return List.of(
                charts.magnitude(),
                charts.passBand(),
                charts.groupDelay(),
                overSamples("Impulse response", filter.taps()),
                overSamples("Step response", step));
    }

    private Chart magnitude() {
        double[] hz = magnitudeGrid();
        double[] gains = new double[hz.length];
        // Where the lobes outnumber the points, each point stands for the highest gain up to the next.
        boolean crowded = 4 * filter.length() > points;
        Arrays.setAll(gains, i -> {
            double from = hz[i] / filter.rateHz();
            double to = hz[Math.min(i + 1, hz.length - 1)] / filter.rateHz();
            return Chart.decibels(crowded ? response.highest(from, to) : response.gainAt(from));
        });
        double peak = Arrays.stream(gains).max().orElseThrow();
        double depth = Chart.depthDb(filter) + 20;
        return new Chart("Magnitude", FREQUENCY, "Gain (dB)", hz, new Line("Gain", false, gains))
                .with(limits())
                .between(peak - depth, peak + depth / 12);
    }

    private double[] magnitudeGrid() {
        DoubleStream.Builder grid = DoubleStream.builder();
        evenly(0, filter.rateHz() / 2, points).forEach(grid);
        List<Band> bands = filter.spec().map(FilterSpec::bands).orElse(List.of());
        for (int i = 1; i < bands.size(); i++) {
            evenly(bands.get(i - 1).toHz(), bands.get(i).fromHz(), TRANSITION_POINTS)
                    .forEach(grid);
        }
        return grid.build().sorted().distinct().toArray();
    }

    private Chart passBand() {
        Chart chart = overPassRegion(
                "Pass-band detail", "Gain (dB)", points, hz -> Chart.decibels(response.gainAt(hz / filter.rateHz())));
        return filter.spec()
                .map(spec -> {
                    double reach = 0.8
                            * Math.max(
                                    spec.rippleDb(),
                                    filter.measurement().orElseThrow().rippleDb());
                    return Double.isFinite(reach) ? chart.with(limits()).between(-reach, reach) : chart;
                })
                .orElse(chart);
    }

    private Chart groupDelay() {
        return overPassRegion("Group delay in the pass band", "Delay (samples)", FEWEST_POINTS, filter::delaySamplesAt);
    }

    private Chart overPassRegion(String title, String yLabel, int count, DoubleUnaryOperator function) {
        double[] grid = passRegion.grid(count);
        DoubleStream.Builder x = DoubleStream.builder();
        DoubleStream.Builder y = DoubleStream.builder();
        for (int i = 0; i < grid.length; i++) {
            if (i > 0 && !passRegion.joins(grid[i - 1], grid[i])) {
                x.add((grid[i - 1] + grid[i]) / 2);
                y.add(Double.NaN);
            }
            x.add(grid[i]);
            y.add(function.applyAsDouble(grid[i]));
        }
        return new Chart(
                title,
                FREQUENCY,
                yLabel,
                x.build().toArray(),
                new Line(yLabel, false, y.build().toArray()));
    }

    private static Chart overSamples(String title, double[] values) {
        MinMaxLine line = new MinMaxLine();
        for (int n = 0; n < values.length; n++) {
            line.add(n, values[n]);
        }
        return new Chart(title, "Sample", "Output", line.x(), new Line("Output", false, line.y()));
    }

    private List<Limit> limits() {
        List<Limit> limits = new ArrayList<>();
        for (Measurement.BandResult result :
                filter.measurement().map(Measurement::bands).orElse(List.of())) {
            Band band = result.band();
            double ceiling = (band.passes() ? 1 : 0) + result.limit();
            limits.add(new Limit(band.fromHz(), band.toHz(), Chart.decibels(ceiling), true));
            if (band.passes()) {
                limits.add(new Limit(band.fromHz(), band.toHz(), Chart.decibels(1 - result.limit()), false));
            }
        }
        return limits;
    }

    private static DoubleStream evenly(double from, double to, int steps) {
        return IntStream.rangeClosed(0, steps).mapToDouble(i -> Math.min(from + (to - from) * i / steps, to));
    }
}
