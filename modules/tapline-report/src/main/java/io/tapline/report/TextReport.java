package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.response.PassRegion;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A filter's summary and a small plot of its gain, for a terminal of 80 columns. */
public final class TextReport {
    private static final int COLUMNS = 68;
    private static final int ROWS = 8;
    private static final String EIGHTHS = " ▁▂▃▄▅▆▇█";
    private static final String MARGIN = " ".repeat(8);

    private TextReport() {}

    /** Prints the filter of a stage that has this response. */
    public static void print(Stage stage, FilterResponse response, PrintWriter out) {
        FilterDescription description = FilterDescription.of(stage, response);
        printTable(
                description.facts().stream()
                        .map(fact -> List.of(fact.name(), fact.value()))
                        .toList(),
                out);
        printTable(description.bands(), out);
        printPlot(response, out);
    }

    private static void printTable(List<List<String>> rows, PrintWriter out) {
        if (rows.isEmpty()) {
            return;
        }
        int[] widths = new int[rows.get(0).size()];
        Arrays.setAll(
                widths,
                i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElseThrow());
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
            }
            out.println(line.toString().stripTrailing());
        }
        out.println();
    }

    /**
     * Plots the highest gain in each column, so that no side lobe is hidden. A column in the middle of a stop band
     * shows that band's gain, so that a notch narrower than a column is visible too.
     */
    private static void printPlot(FilterResponse response, PrintWriter out) {
        PassRegion passRegion = new PassRegion(response);
        FrequencyAxis axis = FrequencyAxis.whole(response, passRegion);
        double[] edges = axis.steps(COLUMNS).toArray();
        double[] levels = new double[COLUMNS];
        Arrays.setAll(levels, i -> Chart.decibels(response.highestGain(edges[i], edges[i + 1])));
        double top = 10 * Math.rint(Arrays.stream(levels).max().orElseThrow() / 10);
        stopLevels(response, passRegion).forEach((hz, level) -> {
            int column = (int)
                    Arrays.stream(edges, 1, COLUMNS).filter(edge -> edge <= hz).count();
            levels[column] = Math.min(levels[column], level);
        });
        double rowDb = 5 * Math.ceil(Chart.depthDb(response) / ROWS / 5);
        for (int row = 0; row < ROWS; row++) {
            double floor = top - (row + 1) * rowDb;
            StringBuilder line = new StringBuilder(
                    row % 2 == 0 ? String.format(Locale.ROOT, "%4d dB ┤", Math.round(floor + rowDb)) : MARGIN + "│");
            for (double level : levels) {
                line.append(EIGHTHS.charAt((int) Math.max(0, Math.min(8, Math.rint(8 * (level - floor) / rowDb)))));
            }
            out.println(line.toString().stripTrailing());
        }
        printAxis(axis, out);
    }

    /** The gain in the middle of each stop band, or without a specification, the lowest between two pass bands. */
    private static Map<Double, Double> stopLevels(FilterResponse response, PassRegion passRegion) {
        Map<Double, Double> levels = new HashMap<>();
        response.measurement().ifPresent(measured -> measured.bands().stream()
                .filter(result -> !result.band().passes())
                .forEach(result ->
                        levels.put((result.band().fromHz() + result.band().toHz()) / 2, -result.achievedDb())));
        List<Band> passed = response.measurement().isPresent() ? List.of() : passRegion.bands();
        for (int i = 1; i < passed.size(); i++) {
            Arrays.stream(response.grid(passed.get(i - 1).toHz(), passed.get(i).fromHz(), COLUMNS))
                    .boxed()
                    .min(Comparator.comparingDouble(response::gainAt))
                    .ifPresent(hz -> levels.put(hz, Chart.decibels(response.gainAt(hz))));
        }
        return levels;
    }

    private static void printAxis(FrequencyAxis axis, PrintWriter out) {
        String half = "─".repeat(COLUMNS / 2 - 1);
        String first = axis.logarithmic() ? Units.hertz(axis.fromHz()) : "0";
        String middle =
                axis.logarithmic() ? Text.rounded(axis.at(0.5), 3) + " Hz (log scale)" : Units.hertz(axis.at(0.5));
        String left = first + " ".repeat(Math.max(1, COLUMNS / 2 - first.length() - middle.length() / 2)) + middle;
        String right = Units.hertz(axis.toHz());
        out.println(MARGIN + "└" + half + "┬" + half + "┐");
        out.println(MARGIN + left + " ".repeat(Math.max(1, COLUMNS + 1 - left.length() - right.length())) + right);
    }
}
