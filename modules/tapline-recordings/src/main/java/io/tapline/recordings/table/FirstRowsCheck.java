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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Refuses a table whose first rows pass for data but may be something else: a rate, a count of rows, the channels'
 * numbers or a calibration. A first sample that is merely far from the others is not enough, since it may be a spike.
 */
public final class FirstRowsCheck {
    private static final int MOST_ROWS = 3;
    private static final int LEAST_DATA_ROWS = 20;
    private static final Pattern FRACTION = Pattern.compile("[.,]\\d+");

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
            // Without a header, nothing says that the lines above such a row are data.
            int from = table.names().stream().allMatch(String::isEmpty) ? start - 1 : 0;
            if (IntStream.range(from, start).allMatch(row -> isOutsideTime(row, start) && isNoSample(row, start))) {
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
        if (!given.isEmpty()) {
            return isSetting(given, row, start);
        }
        // A lone number in a column of row numbers is in its place only if it is the least.
        double[] firsts = numbers(columns.all().get(0));
        return cells.extent() == 1 && (!roles.time().columns().isEmpty() || firsts[row] > firsts[start]);
    }

    /** {@code given} has the signals that have a number in this row. */
    private boolean isSetting(List<Column> given, int row, int start) {
        Cells cells = rows.get(row);
        long far = given.stream().filter(signal -> isFar(signal, row, start)).count();
        long misspelled = given.stream()
                .filter(signal -> isMisspelled(signal, row, start))
                .count();
        boolean unusual = far > 0 || misspelled == given.size();
        boolean tooShort =
                rows.stream().skip(start).limit(LEAST_DATA_ROWS).allMatch(below -> below.extent() > cells.extent());
        // Below the name of a single signal, one round number is more likely an opening spike than a setting.
        boolean mayBeSpike = given.size() == 1 && !given.get(0).name().text().isEmpty();
        double first = numbers(given.get(0))[row];
        return startsWithKey(cells)
                || (far > 0
                        && (tooShort
                                || (misspelled == given.size() && !mayBeSpike)
                                || !roles.time().columns().isEmpty()))
                || (misspelled > 1 && misspelled == given.size() && first % 1 != 0)
                || (unusual && (countsChannels(cells) || isRateOrCount(first, start)));
    }

    /** Whether a word that is no failed reading stands where the data has a number, as in {@code Gain,2,2}. */
    private boolean startsWithKey(Cells row) {
        String key = row.get(0);
        return columns.all().get(0).isNumeric()
                && key.matches("\\p{L}{2}\\D*")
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
        return value == rows.size() - start
                || (value > 1 && Double.valueOf(value).equals(options.rateHz()));
    }

    /**
     * Whether the step to the data is much longer than any within it. Zeros and sentinels are what a sensor gives before
     * it is ready, and an impulse is followed by a constant.
     */
    private boolean isFar(Column signal, int row, int start) {
        double value = numbers(signal)[row];
        double[] below = Arrays.stream(numbers(signal), start, rows.size())
                .filter(Double::isFinite)
                .toArray();
        double longest = IntStream.range(1, below.length)
                .mapToDouble(i -> Math.abs(below[i] - below[i - 1]))
                .max()
                .orElse(0);
        return longest > 0
                && value != 0
                && !ValueCheck.isUsualFill(Math.abs(value))
                && Math.abs(value - below[0]) > 2 * longest;
    }

    /** Whether the cell breaks the format of all those below it, or is a whole number above fractions and has no name. */
    private boolean isMisspelled(Column signal, int row, int start) {
        int own = decimals(cell(row, signal));
        Set<Integer> below = IntStream.range(start, rows.size())
                .filter(other -> Double.isFinite(numbers(signal)[other]))
                .mapToObj(other -> decimals(cell(other, signal)))
                .collect(Collectors.toSet());
        return (!below.contains(own) && (own == 0 || below.size() == 1))
                || (signal.name().text().isEmpty()
                        && numbers(signal)[row] % 1 == 0
                        && Arrays.stream(numbers(signal), start, rows.size())
                                        .filter(value -> value % 1 == 0)
                                        .count()
                                < rows.size() / 5);
    }

    private static int decimals(String cell) {
        Matcher fraction = FRACTION.matcher(cell);
        return fraction.find() ? fraction.group().length() - 1 : 0;
    }

    private double[] numbers(Column column) {
        return numbers.computeIfAbsent(column, columns::numbers);
    }

    private String cell(int row, Column column) {
        return rows.get(row).get(column.index());
    }
}
