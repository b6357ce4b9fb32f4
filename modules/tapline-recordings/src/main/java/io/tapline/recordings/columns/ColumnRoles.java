package io.tapline.recordings.columns;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.BooleanWords;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.DecimalMark;
import io.tapline.recordings.time.TimeColumns;
import io.tapline.recordings.time.TimeFinder;
import io.tapline.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives each column one role: part of the time, part of the sensor's name, a signal, or left out for a reason. */
public final class ColumnRoles {
    /** The reason for a column that has nothing in the first rows. */
    public static final String EMPTY = "empty";

    private static final int SETTINGS_ROWS = 100;
    private static final int MOST_FAULT_WORDS = 5;
    private static final Pattern HUNDREDS = Pattern.compile("-?\\d{3}");
    private static final Pattern POINT_OR_THOUSANDS = Pattern.compile("-?\\d\\.\\d{3}");

    private final Columns columns;
    private final TimeFinder clocks;
    private final TimeColumns clock;
    private final List<Column> time;
    private final List<Column> sensor;
    private final List<Column> signals;
    private final boolean signalsAreNamed;
    private final Map<Column, String> leftOut = new LinkedHashMap<>();

    public ColumnRoles(Columns columns, RecordingOptions options) {
        this.columns = columns;
        List<Column> given = options.columns().stream()
                .map(name -> columns.get("columns", name))
                .toList();
        signalsAreNamed = !given.isEmpty();
        clocks = new TimeFinder(columns, given);
        clock = clocks.choose(options);
        time = clock.columns();
        sensor = options.sensor() == null
                ? new SensorFinder(columns, time, given).choose()
                : columns.getJoined("sensor", options.sensor());
        List<Column> free = columns.all().stream().filter(this::isFree).toList();
        boolean packets = free.stream().anyMatch(Column::packets);
        for (Column column : free) {
            String reason =
                    given.isEmpty() ? whyNoSignal(column, packets) : given.contains(column) ? null : "not asked for";
            if (reason != null) {
                leftOut.put(column, reason);
            }
        }
        List<Column> measured = given.isEmpty()
                ? free.stream().filter(column -> !leftOut.containsKey(column)).toList()
                : given;
        // A file's only numbers are its signal, though they may look like a counter.
        signals = measured.isEmpty() ? free.stream().filter(Column::isNumeric).toList() : measured;
        if (signals.isEmpty()) {
            throw new InvalidInputException("found no column of numbers to filter among " + Columns.list(columns.all())
                    + (time.isEmpty() ? "" : ", with " + Columns.list(time) + " as the time"));
        }
        signals.forEach(this::check);
        signals.forEach(leftOut::remove);
        leftOut.keySet()
                .removeIf(column -> column.kind() == CellKind.MISSING
                        && column.name().text().isEmpty());
    }

    public TimeColumns time() {
        return clock;
    }

    /** The columns that name a row's sensor. There may be none, one, or several, such as a device and its quantity. */
    public List<Column> sensor() {
        return sensor;
    }

    /** The row's sensor; empty if no column names one. */
    public String sensorOf(Cells row) {
        return nameIn(row, sensor);
    }

    public List<Column> signals() {
        return signals;
    }

    /** A signal's sample in a row, or NaN. True and false are 1 and 0. */
    public double sampleOf(Column signal, Cells row) {
        double number = signal.number(row);
        return Double.isNaN(number) && BooleanWords.matches(row.get(signal.index()))
                ? BooleanWords.valueOf(row.get(signal.index()))
                : number;
    }

    private boolean isAskedBoolean(String cell) {
        return signalsAreNamed && BooleanWords.matches(cell);
    }

    /** The other columns that have a name or content, each with the reason. */
    public Map<Column, String> leftOut() {
        return leftOut;
    }

    static String nameIn(Cells row, List<Column> parts) {
        return parts.size() == 1
                ? row.exact(parts.get(0).index())
                : parts.stream().map(part -> row.exact(part.index())).collect(Collectors.joining("/"));
    }

    /**
     * Why the column is not filtered, or null if it is a signal. A signal is numeric, and is no time, identifier or row
     * number.
     */
    private @Nullable String whyNoSignal(Column column, boolean packets) {
        if (column.kind() == CellKind.MISSING) {
            return EMPTY;
        }
        if (clocks.tellsTime(column)) {
            return "tells the time";
        }
        if (isSettings(column)) {
            return "settings beside the data";
        }
        if (!column.isNumeric() || hasManyWords(column)) {
            return "text";
        }
        if (column.packets() != packets) {
            return "one value a packet";
        }
        String reason = new SignalFinder(columns, sensor).whyNoSignal(column);
        return reason == null && isNamedAsCounter(column) && columns.isCounter(column) ? "counts the rows" : reason;
    }

    /**
     * Whether the name allows a row counter. After the first column, a one-letter name means a signal. So does an empty
     * name, unless other signals have names.
     */
    private boolean isNamedAsCounter(Column column) {
        return column.index() == 0
                || column.name().key().length() > 1
                || (column.name().text().isEmpty()
                        && columns.all().stream()
                                .anyMatch(other -> other.isNumeric()
                                        && isFree(other)
                                        && !other.name().text().isEmpty()));
    }

    /**
     * Whether the column holds settings beside the data. It then ends after a few rows, and either has a column of keys
     * on its left or at most two cells.
     */
    private boolean isSettings(Column column) {
        int rows = columns.rows().size();
        Column left = columns.all().get(Math.max(0, column.index() - 1));
        int few = Math.min(SETTINGS_ROWS, rows / 2);
        return (left.kind() == CellKind.TEXT && endsBy(left, few) && endsBy(column, few))
                || (column.isNumeric() && !column.packets() && rows >= SETTINGS_ROWS / 2 && endsBy(column, 2));
    }

    private boolean endsBy(Column column, int row) {
        return columns.rows().stream().skip(row).allMatch(cells -> cells.get(column.index())
                .isEmpty());
    }

    /**
     * Whether the column has too many different words to be a signal with a few error codes. Codes such as 1E4 and 2F7
     * only sometimes look like numbers.
     */
    private boolean hasManyWords(Column column) {
        double[] numbers = columns.numbers(column);
        List<String> words = IntStream.range(0, numbers.length)
                .filter(row -> Double.isNaN(numbers[row]))
                .mapToObj(row -> columns.rows().get(row).get(column.index()))
                .filter(cell -> !NumberParser.isMissing(cell))
                .toList();
        return words.size() > numbers.length / 10 && Set.copyOf(words).size() > MOST_FAULT_WORDS;
    }

    private void check(Column column) {
        List<String> cells = columns.cells(column.index());
        if (!isFree(column) || signals.indexOf(column) != signals.lastIndexOf(column)) {
            throw new InvalidInputException("--columns: " + column.quoted() + " is used twice");
        }
        if (!column.isNumeric()
                && column.kind() != CellKind.MISSING
                && cells.stream().noneMatch(cell -> DecimalMark.isNumber(cell) || isAskedBoolean(cell))) {
            throw new InvalidInputException("--columns: " + column.quoted() + " holds no numbers, but text such as "
                    + Text.quoted(cells.get(0)));
        }
        // Beside 987, a column's 1.234 may well be the larger number.
        if (column.mark() == DecimalMark.UNKNOWN && cells.stream().anyMatch(HUNDREDS.asMatchPredicate())) {
            cells.stream()
                    .filter(POINT_OR_THOUSANDS.asMatchPredicate())
                    .findFirst()
                    .ifPresent(cell -> {
                        throw DecimalMark.ambiguous(cell);
                    });
        }
    }

    private boolean isFree(Column column) {
        return !time.contains(column) && !sensor.contains(column);
    }
}
