package io.tapline.recordings.rows;

import io.tapline.recordings.Row;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Notices one series that is written with several values to a line. Read line by line, its steps are alike everywhere,
 * even from the end of a line to the start of the next, and are smaller than the steps down a column. Separate channels,
 * however well they correlate, take a whole step down a column between two lines.
 */
final class WrappedSeriesCheck {
    private static final int LEAST_ROWS = 20;

    private WrappedSeriesCheck() {}

    static Optional<String> warning(List<Row> rows) {
        List<double[]> lines = rows.stream()
                .filter(row -> row.samples() == 1)
                .map(row -> Arrays.stream(row.values())
                        .mapToDouble(samples -> samples[0])
                        .toArray())
                .filter(values -> Arrays.stream(values).allMatch(Double::isFinite))
                .toList();
        if (lines.size() < LEAST_ROWS) {
            return Optional.empty();
        }
        int width = lines.get(0).length;
        double[] along = new double[width];
        double down = 0;
        for (int i = 1; i < lines.size(); i++) {
            double[] above = lines.get(i - 1);
            double[] line = lines.get(i);
            for (int column = 0; column < width; column++) {
                along[column] += Math.abs(line[column] - (column == 0 ? above[width - 1] : line[column - 1]));
                down += Math.abs(line[column] - above[column]) / width;
            }
        }
        DoubleSummaryStatistics steps = Arrays.stream(along).summaryStatistics();
        // The margin keeps independent noise out. Few lines need a wider one.
        boolean wrapped = steps.getAverage() < down * (0.9 - 1 / Math.sqrt(lines.size()))
                && steps.getMax() < Math.min(0.9 * down, 2 * steps.getMin());
        return wrapped
                ? Optional.of("from line " + rows.get(0).line() + ", the " + width + " columns continue each other,"
                        + " so the lines may hold one series; if they do, write one value to a line, and give --rate")
                : Optional.empty();
    }
}
