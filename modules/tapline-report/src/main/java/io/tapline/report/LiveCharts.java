package io.tapline.report;

import io.tapline.report.Chart.Line;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.stages.StageResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plots for a {@link LivePage}, which can be laid over those of an earlier rule. */
public final class LiveCharts {

    /** About one for each pixel of a plot. A spectrum has just few enough points to be left whole. */
    static final int BUCKETS = 1025;

    private final List<Chart> charts;

    private LiveCharts(List<Chart> charts) {
        this.charts = charts;
    }

    /** The input, each result, and their spectra. */
    public static LiveCharts of(SignalTrace trace) {
        return new LiveCharts(trace.chartsWithInput());
    }

    /** The magnitude and the group delay of each linear filter in a rule. */
    public static LiveCharts responsesOf(StageList rule) {
        List<Chart> charts = new ArrayList<>();
        HtmlReport.byLabel(Map.of("*", rule)).forEach((output, chain) -> {
            for (int i = 0; i < chain.stages().size(); i++) {
                String stage = output + "Stage " + (i + 1) + ": ";
                StageResponse.of(chain.stages().get(i)).map(FilterCharts::overFrequency).orElse(List.of()).stream()
                        .map(chart -> redrawn(chart, stage + chart.title(), chart.x(), chart.lines()))
                        .forEach(charts::add);
            }
        });
        return new LiveCharts(charts);
    }

    /** Adds to each plot the result in the earlier plot of the same title, if there is one. */
    public LiveCharts beside(LiveCharts earlier) {
        return new LiveCharts(charts.stream()
                .map(chart -> earlier.charts.stream()
                        .filter(old -> old.title().equals(chart.title()))
                        .filter(old -> !resultOf(old).muted())
                        .findFirst()
                        .map(old -> beside(chart, old))
                        .orElse(chart))
                .toList());
    }

    List<Chart> thinned() {
        return charts.stream().map(LiveCharts::thinned).toList();
    }

    private static Line resultOf(Chart chart) {
        return chart.lines().get(chart.lines().size() - 1);
    }

    private static Chart beside(Chart chart, Chart old) {
        double[] x = DoubleStream.concat(DoubleStream.of(chart.x()), DoubleStream.of(old.x()))
                .filter(place -> place > 0 || !chart.logX())
                .sorted()
                .distinct()
                .toArray();
        List<Line> lines = new ArrayList<>();
        chart.lines().forEach(line -> lines.add(withValues(line, valuesAt(x, chart.x(), line))));
        Line result = resultOf(old);
        // The current result stays last, so that it is drawn on top.
        lines.add(
                lines.size() - 1, new Line("Previous rule", false, true, result.style(), valuesAt(x, old.x(), result)));
        return redrawn(chart, chart.title(), x, lines);
    }

    private static double[] valuesAt(double[] wanted, double[] x, Line line) {
        return switch (line.style()) {
            case STRAIGHT -> Chart.at(wanted, x, line.y());
            case STEPS -> Chart.heldAt(wanted, x, line.y());
            case POINTS ->
                DoubleStream.of(wanted)
                        .mapToInt(place -> Arrays.binarySearch(x, place))
                        .mapToDouble(found -> found >= 0 ? line.y()[found] : Double.NaN)
                        .toArray();
        };
    }

    /** Keeps the lowest and the highest value of each line in each bucket, so that no spike is lost. */
    private static Chart thinned(Chart chart) {
        int points = chart.x().length;
        if (points <= 2 * BUCKETS) {
            return chart;
        }
        int[] starts = IntStream.rangeClosed(0, BUCKETS)
                .map(bucket -> (int) ((long) bucket * points / BUCKETS))
                .toArray();
        double[] x = new double[2 * BUCKETS];
        Arrays.setAll(x, i -> chart.x()[i % 2 == 0 ? starts[i / 2] : starts[i / 2 + 1] - 1]);
        List<Line> lines = chart.lines().stream()
                .map(line -> withValues(line, extremes(chart.x(), line.y(), starts)))
                .toList();
        return redrawn(chart, chart.title(), x, lines);
    }

    private static double[] extremes(double[] x, double[] y, int[] starts) {
        double usualWidth = (x[x.length - 1] - x[0]) / BUCKETS;
        double[] kept = new double[2 * BUCKETS];
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            int lowest = starts[bucket];
            int highest = lowest;
            for (int i = starts[bucket]; i < starts[bucket + 1]; i++) {
                lowest = y[i] < y[lowest] || Double.isNaN(y[lowest]) ? i : lowest;
                highest = y[i] > y[highest] || Double.isNaN(y[highest]) ? i : highest;
            }
            kept[2 * bucket] = y[Math.min(lowest, highest)];
            // A gap is one point without a value, so it makes its bucket wide. The line must still break there.
            int next = Math.min(starts[bucket + 1], x.length - 1);
            boolean holdsGap = x[next] - x[starts[bucket]] > 2 * usualWidth
                    && Arrays.stream(y, starts[bucket], starts[bucket + 1]).anyMatch(Double::isNaN);
            kept[2 * bucket + 1] = holdsGap ? Double.NaN : y[Math.max(lowest, highest)];
        }
        return kept;
    }

    private static Line withValues(Line line, double[] y) {
        return new Line(line.label(), line.muted(), line.previous(), line.style(), y);
    }

    static Chart redrawn(Chart chart, String title, double[] x, List<Line> lines) {
        return new Chart(title, chart.xLabel(), chart.yLabel(), x, lines, chart.limits(), chart.yRange(), chart.logX());
    }
}
