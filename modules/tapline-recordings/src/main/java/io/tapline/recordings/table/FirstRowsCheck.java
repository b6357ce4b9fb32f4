package io.tapline.recordings.table;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.rows.ValueCheck;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Refuses a table whose first rows pass for data but may be something else: a rate, a count of rows, the channels'
 * numbers or a calibration. A first sample that is merely far from the others is not enough, since it may be a spike.
 */
public final class FirstRowsCheck {
    private static final int MOST_ROWS = 3;
    private static final int LEAST_DATA_ROWS = 20;

    private final Columns columns;
    private final ColumnRoles roles;
    private final RecordingOptions options;
    private final List<Cells> rows;
    private final Map<Column, double[]> numbers = new HashMap<>();

    public FirstRowsCheck(Columns columns, ColumnRoles roles, RecordingOptions options) {
        this.columns = columns;
        this.roles = roles;
        this.options = options;
        rows = columns.rows();
    }

    public void check(Table table) {
        if (!(table instanceof DelimitedTable) || options.header() != null || rows.size() < LEAST_DATA_ROWS) {
            return;
        }
        for (int count = MOST_ROWS; count > 0; count--) {
            int start = count;
            if (IntStream.range(0, start).allMatch(row -> isOutsideTime(row, start) && isNoSample(row, start))) {
                Cells last = rows.get(start - 1);
                long line = last.line().number();
                throw new InvalidInputException("line " + line + ", "
                        + Text.quoted(RecordLimits.excerpt(last.line().text())) + ", is unlike the rows below it;"
                        + " if it holds no samples, give --skip " + line + ", or if it holds names, --header " + line
                        + "; to keep it, give --header with the line of names, or none");
            }
        }
    }

    /** A row whose time leads up to the data is a sample, and one whose time cannot be read becomes a reject. */
    private boolean isOutsideTime(int row, int start) {
        List<Column> time = roles.time().columns();
        if (time.size() != 1 || !time.get(0).isNumeric()) {
            return time.isEmpty();
        }
        double[] times = numbers(time.get(0));
        double usual = Quantiles.median(IntStream.range(start + 1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .filter(step -> step > 0));
        double lead = times[start] - times[row];
        boolean empty =
                roles.signals().stream().allMatch(signal -> cell(row, signal).isEmpty());
        return lead < 0 || lead > 100 * usual || (lead == 0 && !empty && times[start + 1] > times[start]);
    }

    private boolean isNoSample(int row, int start) {
        Cells cells = rows.get(row);
        List<Column> given = roles.signals().stream()
                .filter(signal -> Double.isFinite(numbers(signal)[row]))
                .toList();
        if (given.isEmpty()) {
            // A lone number in a column of row numbers is in its place only if it is the least.
            double[] firsts = numbers(columns.all().get(0));
            return cells.extent() == 1 && (!roles.time().columns().isEmpty() || firsts[row] > firsts[start]);
        }
        long far = given.stream().filter(signal -> isFar(signal, row, start)).count();
        long misspelled = given.stream()
                .filter(signal -> isMisspelled(signal, row, start))
                .count();
        boolean unusual = far > 0 || misspelled == given.size();
        boolean tooShort =
                rows.stream().skip(start).limit(LEAST_DATA_ROWS).allMatch(below -> below.extent() > cells.extent());
        return startsWithKey(cells)
                || (far > 0 && (tooShort || misspelled == given.size()))
                || (misspelled > 1 && misspelled == given.size() && hasFractions(given.get(0), row))
                || (unusual && (countsChannels(cells) || isRateOrCount(numbers(given.get(0))[row], start)));
    }

    /** Whether a word that is no failed reading stands where the data has a number, as in {@code Gain,2,2}. */
    private boolean startsWithKey(Cells row) {
        String key = row.get(0);
        return columns.all().get(0).isNumeric()
                && key.matches("\\p{L}{2}.*")
                && !NumberParser.isMissing(key)
                && !new ColumnName(key).isFault()
                && rows.stream().skip(MOST_ROWS).noneMatch(other -> other.get(0).equals(key));
    }

    private boolean countsChannels(Cells row) {
        return row.extent() > 1
                && IntStream.range(0, row.extent())
                        .allMatch(i -> row.get(i).matches("\\d{1,9}")
                                && Integer.parseInt(row.get(i)) == Integer.parseInt(row.get(0)) + i);
    }

    private boolean isRateOrCount(double value, int start) {
        return value == rows.size() - start || Double.valueOf(value).equals(options.rateHz());
    }

    /** Zeros and sentinels are what a sensor gives before it is ready, and an impulse is followed by a constant. */
    private boolean isFar(Column signal, int row, int start) {
        double[] values = numbers(signal);
        DoubleSummaryStatistics below = Arrays.stream(values, start, values.length)
                .filter(Double::isFinite)
                .summaryStatistics();
        double range = below.getMax() - below.getMin();
        return range > 0
                && values[row] != 0
                && !ValueCheck.isUsualFill(Math.abs(values[row]))
                && (values[row] > below.getMax() + range || values[row] < below.getMin() - range);
    }

    /** Whether the cell alone has a decimal mark, or alone has none. */
    private boolean isMisspelled(Column signal, int row, int start) {
        return IntStream.range(start, rows.size())
                .noneMatch(below -> DecimalMark.isNumber(cell(below, signal))
                        && hasFractions(signal, below) == hasFractions(signal, row));
    }

    private boolean hasFractions(Column signal, int row) {
        return DecimalMark.isIn(cell(row, signal));
    }

    private double[] numbers(Column column) {
        return numbers.computeIfAbsent(column, columns::numbers);
    }

    private String cell(int row, Column column) {
        return rows.get(row).get(column.index());
    }
}
