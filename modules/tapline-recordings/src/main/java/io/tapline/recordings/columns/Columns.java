package io.tapline.recordings.columns;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.DateParser;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.ColumnName;
import io.tapline.recordings.table.DecimalMark;
import io.tapline.recordings.table.Table;
import io.tapline.recordings.time.CompactTime;
import io.tapline.recordings.time.TimePart;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A table's columns with the first rows, from which their roles are inferred. */
public final class Columns {
    private static final int SAMPLED_CELLS = 100;
    private static final int LISTED = 30;

    private final List<Column> all = new ArrayList<>();
    private final List<Cells> rows;
    private final Set<Integer> guessedMarks;
    private final Map<Integer, List<String>> cellsByColumn = new HashMap<>();
    private final Map<List<Column>, List<Integer>> countsByColumns = new HashMap<>();

    public Columns(Table table, List<Cells> head, RecordingOptions options) {
        rows = head.stream().filter(row -> row.fault() == null).toList();
        DateParser dates = new DateParser(options.dateOrder());
        for (int index = 0; index < table.names().size(); index++) {
            all.add(describe(table, index, dates));
        }
        // A column whose cells do not show their decimal mark gets the mark of most other columns.
        int lead = all.stream()
                .mapToInt(
                        column -> column.mark() == DecimalMark.POINT ? 1 : column.mark() == DecimalMark.COMMA ? -1 : 0)
                .sum();
        DecimalMark common = lead > 0 ? DecimalMark.POINT : lead < 0 ? DecimalMark.COMMA : DecimalMark.UNKNOWN;
        DecimalMark given = options.decimal();
        guessedMarks = all.stream()
                .filter(column -> given == null && column.mark() == DecimalMark.UNKNOWN)
                .map(Column::index)
                .collect(Collectors.toSet());
        all.replaceAll(column ->
                column.withMark(given != null ? given : column.mark() == DecimalMark.UNKNOWN ? common : column.mark()));
    }

    public List<Column> all() {
        return all;
    }

    /** The first rows that could be cut into cells. */
    public List<Cells> rows() {
        return rows;
    }

    /** The column's cells that are not empty. */
    public List<String> cells(int index) {
        return cellsByColumn.computeIfAbsent(index, key -> rows.stream()
                .map(row -> row.get(index))
                .filter(cell -> !cell.isEmpty())
                .toList());
    }

    /** How many rows there are of each combination of these columns' cells. */
    List<Integer> counts(List<Column> together) {
        return countsByColumns.computeIfAbsent(together, this::count);
    }

    private List<Integer> count(List<Column> together) {
        Map<List<String>, Integer> counts = new HashMap<>();
        for (Cells row : rows) {
            List<String> cells = new ArrayList<>(together.size());
            together.forEach(column -> cells.add(row.get(column.index())));
            counts.merge(cells, 1, Integer::sum);
        }
        return List.copyOf(counts.values());
    }

    /** Whether more than a few rows have the same cells as another in these columns. */
    public boolean haveRepeats(List<Column> together) {
        return rows.size() - distinct(together) > rows.size() / 20;
    }

    /** The unit in which the column's numbers are Unix times, or null if there is none. */
    public @Nullable TimeUnit epochUnit(Column column) {
        return column.isNumeric()
                ? EpochUnits.of(
                        Quantiles.median(DoubleStream.of(numbers(column)).filter(Double::isFinite)))
                : null;
    }

    public int distinct(List<Column> together) {
        return counts(together).size();
    }

    /** A cell whose comma is taken to set off thousands, only because other columns have decimal points. */
    public Optional<String> guessedThousands(Column column) {
        return guessedMarks.contains(column.index()) && column.mark() == DecimalMark.POINT
                ? cells(column.index()).stream()
                        .filter(cell -> cell.contains(","))
                        .filter(DecimalMark::isNumber)
                        .findFirst()
                : Optional.empty();
    }

    /** The column's number in each of the first rows; NaN where it has none. */
    public double[] numbers(Column column) {
        Column lenient = column.mark() == DecimalMark.UNKNOWN ? column.withMark(DecimalMark.POINT) : column;
        return rows.stream().mapToDouble(lenient::number).toArray();
    }

    public ColumnTrend trend(Column column) {
        return new ColumnTrend(numbers(column));
    }

    /** Whether the column numbers the rows. */
    public boolean isCounter(Column column) {
        return column.name().suitsCounter()
                && !column.packets()
                && column.unit().timeUnit() == null
                && trend(column).countsRows()
                && EpochUnits.of(numbers(column)[0]) == null;
    }

    /** Whether the column holds numbers, and no fractions. */
    public boolean isWhole(Column column) {
        return column.isNumeric()
                && !column.packets()
                && cells(column.index()).stream().noneMatch(DecimalMark::isIn);
    }

    /** A looser {@link #isWhole}, since some writers spell every number with a point, as in {@code 7.0}. */
    public boolean isIntegral(Column column) {
        return column.isNumeric()
                && !column.packets()
                && DoubleStream.of(numbers(column)).allMatch(value -> Double.isNaN(value) || value == Math.rint(value));
    }

    /** The column that a flag names. */
    public Column get(String flag, String wanted) {
        Column column = find(flag, wanted);
        if (column == null) {
            throw new InvalidInputException(
                    "--" + flag + ": there is no column " + Text.quoted(wanted) + "; the columns are " + list(all));
        }
        return column;
    }

    /** The columns that a flag names as {@code A}, {@code A+B} and so on, or {@code none}. */
    public List<Column> getJoined(String flag, String wanted) {
        if (wanted.equalsIgnoreCase("none")) {
            return List.of();
        }
        int plus = wanted.lastIndexOf('+');
        if (plus <= 0 || all.stream().anyMatch(column -> column.label().equalsIgnoreCase(wanted))) {
            return List.of(get(flag, wanted));
        }
        List<Column> joined = new ArrayList<>(getJoined(flag, wanted.substring(0, plus)));
        joined.add(get(flag, wanted.substring(plus + 1)));
        return joined;
    }

    /** By exact name, position, name in another spelling, or name without its unit, in that order. */
    private @Nullable Column find(String flag, String wanted) {
        String exact = wanted.trim();
        String key = new ColumnName(exact).key();
        List<Predicate<Column>> tests = List.of(
                column -> column.name().text().equals(exact) || column.label().equals(exact),
                column -> String.valueOf(column.index() + 1).equals(exact),
                column -> !key.isEmpty() && column.name().key().equals(key),
                column -> !key.isEmpty() && column.name().bareKey().equals(key));
        for (Predicate<Column> test : tests) {
            List<Column> found = all.stream().filter(test).toList();
            if (found.size() > 1) {
                throw new InvalidInputException("--" + flag + ": " + Text.quoted(wanted) + " could be " + list(found)
                        + "; give its position, counted from 1");
            }
            if (found.size() == 1) {
                return found.get(0);
            }
        }
        return null;
    }

    public static String list(List<Column> columns) {
        return columns.stream().limit(LISTED).map(Column::quoted).collect(Collectors.joining(", "))
                + (columns.size() > LISTED ? " and " + (columns.size() - LISTED) + " more" : "");
    }

    /** The columns in the form {@code A+B}, which {@code --time} and {@code --sensor} accept. */
    public static String joined(List<Column> columns) {
        return columns.isEmpty()
                ? "none"
                : Text.quoted(columns.stream()
                        .map(column -> column.label().equals(column.name().text())
                                ? column.label()
                                : "" + (column.index() + 1))
                        .collect(Collectors.joining("+")));
    }

    private Column describe(Table table, int index, DateParser dates) {
        ColumnName name = new ColumnName(
                table.names().get(index).replaceAll("[\\h\\v]+", " ").trim());
        List<String> cells = cells(index);
        List<String> sample = Quantiles.spread(cells, SAMPLED_CELLS);
        boolean packets = rows.stream().anyMatch(row -> row.arrays().containsKey(index));
        CellKind kind = packets ? CellKind.NUMBER : CellKind.common(sample, dates);
        boolean afterDay = index > 0
                && (all.get(index - 1).kind() == CellKind.DATE
                        || TimePart.namesADay(all.get(index - 1).name()));
        CompactTime digits = kind == CellKind.NUMBER && !packets ? CompactTime.of(cells, name, afterDay) : null;
        kind = digits == null ? kind : digits.kind();
        String suffix = kind == CellKind.TEXT && !name.isSensor() && !name.isTime() ? Column.commonSuffix(sample) : "";
        if (!suffix.isEmpty()) {
            kind = CellKind.NUMBER;
            cells = cells.stream().map(cell -> Column.without(suffix, cell)).toList();
        }
        DecimalMark mark =
                kind == CellKind.NUMBER ? markOf(cells, table.prescribesDecimalPoints(index)) : DecimalMark.UNKNOWN;
        String position = "column " + (index + 1);
        boolean repeated = Collections.frequency(table.names(), table.names().get(index)) > 1;
        String label = name.text().isEmpty() ? position : repeated ? name.text() + " (" + position + ")" : name.text();
        return new Column(index, name, label, new ColumnName(table.unit(index)), kind, packets, mark, suffix, digits);
    }

    private static DecimalMark markOf(List<String> cells, boolean pointsPrescribed) {
        List<String> marked = cells.stream().filter(DecimalMark::isIn).toList();
        if (pointsPrescribed && !marked.isEmpty()) {
            return DecimalMark.POINT;
        }
        DecimalMark mark = DecimalMark.of(Quantiles.spread(cells, SAMPLED_CELLS));
        return mark == DecimalMark.UNKNOWN ? DecimalMark.of(marked) : mark;
    }
}
