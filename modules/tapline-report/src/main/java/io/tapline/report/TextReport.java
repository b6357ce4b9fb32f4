package io.tapline.report;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.FrequencyResponse;
import io.tapline.text.Units;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A filter's summary and a small plot of its gain, for a terminal of 80 columns. */
public final class TextReport {
    private static final int COLUMNS = 68;
    private static final int ROWS = 8;
    private static final String EIGHTHS = " ▁▂▃▄▅▆▇█";
    private static final String MARGIN = " ".repeat(8);

    private TextReport() {}

    public static void print(FirFilter filter, PrintWriter out) {
        FilterDescription description = FilterDescription.of(filter);
        printTable(
                description.facts().stream()
                        .map(fact -> List.of(fact.name(), fact.value()))
                        .toList(),
                out);
        printTable(description.bands(), out);
        printPlot(filter, out);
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
    private static void printPlot(FirFilter filter, PrintWriter out) {
        FrequencyResponse response = FrequencyResponse.of(filter.taps());
        double[] levels = new double[COLUMNS];
        Arrays.setAll(levels, i -> Chart.decibels(response.highest(0.5 * i / COLUMNS, 0.5 * (i + 1) / COLUMNS)));
        double top = 10 * Math.rint(Arrays.stream(levels).max().orElseThrow() / 10);
        filter.measurement().ifPresent(measured -> measured.bands().stream()
                .filter(result -> !result.band().passes())
                .forEach(result -> {
                    double middle = (result.band().fromHz() + result.band().toHz()) / filter.rateHz();
                    int column = Math.min((int) (middle * COLUMNS), COLUMNS - 1);
                    levels[column] = Math.min(levels[column], -result.achievedDb());
                }));
        double rowDb = 5 * Math.ceil(Chart.depthDb(filter) / ROWS / 5);
        for (int row = 0; row < ROWS; row++) {
            double floor = top - (row + 1) * rowDb;
            StringBuilder line = new StringBuilder(
                    row % 2 == 0 ? String.format(Locale.ROOT, "%4d dB ┤", Math.round(floor + rowDb)) : MARGIN + "│");
            for (double level : levels) {
                line.append(EIGHTHS.charAt((int) Math.max(0, Math.min(8, Math.rint(8 * (level - floor) / rowDb)))));
            }
            out.println(line.toString().stripTrailing());
        }
        String half = "─".repeat(COLUMNS / 2 - 1);
        String middle = Units.hertz(filter.rateHz() / 4);
        String left = "0" + " ".repeat(COLUMNS / 2 - 1 - middle.length() / 2) + middle;
        String right = Units.hertz(filter.rateHz() / 2);
        out.println(MARGIN + "└" + half + "┬" + half + "┐");
        out.println(MARGIN + left + " ".repeat(COLUMNS + 1 - left.length() - right.length()) + right);
    }
}
