package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.design.Measurement;
import io.tapline.report.Chart.Limit;
import io.tapline.report.Chart.Line;
import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.response.PassRegion;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The plots of a filter's responses. */
final class FilterCharts {
    private static final String FREQUENCY = "Frequency (Hz)";
    private static final int FEWEST_POINTS = 2048;
    private static final int MOST_POINTS = 32_768;
    private static final int TRANSITION_POINTS = 64;
    private static final int AXIS_POINTS = 256;

    /** A recursive filter can take any time to settle, and this many samples take about a second to compute. */
    private static final long MOST_SAMPLES = 30_000_000;

    private final FilterResponse response;
    private final PassRegion passRegion;
    private final List<Measurement.BandResult> measured;
    private final int points;

    private FilterCharts(FilterResponse response) {
        this.response = response;
        passRegion = new PassRegion(response);
        measured = response.measurement().map(Measurement::bands).orElse(List.of());
        points = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, 8 * response.order()));
    }

    static List<Chart> of(FilterResponse response) {
        FilterCharts charts = new FilterCharts(response);
        TimeResponses overTime = new TimeResponses();
        response.impulseResponse(Math.min(response.impulseLength(), MOST_SAMPLES), overTime);
        String cut = response.impulseLength() > MOST_SAMPLES
                ? ": the first " + Text.count(MOST_SAMPLES) + " of " + Text.count(response.impulseLength()) + " samples"
                : "";
        return List.of(
                charts.magnitude(),
                charts.passBand(),
                charts.groupDelay(),
                overSamples("Impulse response" + cut, overTime.impulse),
                overSamples("Step response" + cut, overTime.step));
    }

    /** Only the magnitude and the group delay. */
    static List<Chart> overFrequency(FilterResponse response) {
        FilterCharts charts = new FilterCharts(response);
        return List.of(charts.magnitude(), charts.groupDelay());
    }

    /** Takes the impulse response, whose running sum is the step response. */
    private static final class TimeResponses implements DoubleConsumer {
        private final MinMaxLine impulse = new MinMaxLine();
        private final MinMaxLine step = new MinMaxLine();
        private int sample;
        private double sum;

        @Override
        public void accept(double value) {
            sum += value;
            impulse.add(sample, value);
            step.add(sample++, sum);
        }
    }

    private Chart magnitude() {
        FrequencyAxis axis = FrequencyAxis.whole(response, passRegion);
        double[] hz = magnitudeGrid(axis);
        double[] gains = new double[hz.length];
        // Where the lobes outnumber the points, each point stands for the highest gain up to the next.
        boolean crowded = 4 * response.order() > points;
        Arrays.setAll(
                gains,
                i -> Chart.decibels(
                        crowded
                                ? response.highestGain(hz[i], hz[Math.min(i + 1, hz.length - 1)])
                                : response.gainAt(hz[i])));
        double peak = Arrays.stream(gains).max().orElseThrow();
        double depth = Chart.depthDb(response) + 20;
        return new Chart("Magnitude", FREQUENCY, "Gain (dB)", hz, new Line("Gain", false, gains))
                .on(axis)
                .with(limits())
                .between(peak - depth, peak + depth / 12);
    }

    private double[] magnitudeGrid(FrequencyAxis axis) {
        DoubleStream.Builder grid = DoubleStream.builder();
        axis.steps(AXIS_POINTS).forEach(grid);
        Arrays.stream(response.grid(axis.fromHz(), axis.toHz(), points)).forEach(grid);
        for (int i = 1; i < measured.size(); i++) {
            double fromHz = measured.get(i - 1).band().toHz();
            Arrays.stream(response.grid(fromHz, measured.get(i).band().fromHz(), TRANSITION_POINTS))
                    .forEach(grid);
        }
        return grid.build()
                .filter(hz -> hz >= axis.fromHz())
                .sorted()
                .distinct()
                .toArray();
    }

    private Chart passBand() {
        Chart chart =
                overPassRegion("Pass-band detail", "Gain (dB)", points, hz -> Chart.decibels(response.gainAt(hz)));
        double reach = 0.8
                * measured.stream()
                        .filter(result -> result.band().passes())
                        .mapToDouble(result -> Math.max(result.askedDb(), result.achievedDb()))
                        .max()
                        .orElse(Double.NaN);
        return Double.isFinite(reach) ? chart.with(limits()).between(-reach, reach) : chart;
    }

    private Chart groupDelay() {
        return overPassRegion(
                "Group delay in the pass band", "Delay (samples)", FEWEST_POINTS, response::delaySamplesAt);
    }

    private Chart overPassRegion(String title, String yLabel, int count, DoubleUnaryOperator function) {
        FrequencyAxis axis = FrequencyAxis.of(passRegion);
        double[] grid = DoubleStream.concat(Arrays.stream(passRegion.grid(count)), axis.steps(AXIS_POINTS))
                .filter(hz -> hz >= axis.fromHz() && passRegion.joins(hz, hz))
                .sorted()
                .distinct()
                .toArray();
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
                        new Line(yLabel, false, y.build().toArray()))
                .on(axis);
    }

    private static Chart overSamples(String title, MinMaxLine line) {
        return new Chart(title, "Sample", "Output", line.x(), new Line("Output", false, line.y()));
    }

    private List<Limit> limits() {
        List<Limit> limits = new ArrayList<>();
        for (Measurement.BandResult result : measured) {
            Band band = result.band();
            double ceiling = (band.passes() ? 1 : 0) + result.limit();
            limits.add(new Limit(band.fromHz(), band.toHz(), Chart.decibels(ceiling), true));
            if (band.passes()) {
                limits.add(new Limit(band.fromHz(), band.toHz(), Chart.decibels(1 - result.limit()), false));
            }
        }
        return limits;
    }
}
