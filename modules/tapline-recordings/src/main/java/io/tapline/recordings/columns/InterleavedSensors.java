package io.tapline.recordings.columns;

import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds a column that names interleaved sensors, although its header does not say so. There are two signs of one: its
 * labels repeat in a fixed order, and a signal that jumps from row to row is smooth within each label.
 */
final class InterleavedSensors {
    private static final int LEAST_ROUNDS = 6;
    private static final int MOST_LABELS = 64;
    private static final int MOST_BARE_NUMBERS = 8;
    private static final int MOST_COLUMNS_TRIED = 16;

    private static final Pattern CALENDAR_NAME =
            Pattern.compile("(week)?day(ofweek|name)?|dow|month|quarter|season|hour(ofday)?|hr|minute|second");
    private static final Pattern CALENDAR_LABEL =
            Pattern.compile("(?i)(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?");

    /**
     * A column that shows at least one of the signs.
     *
     * @param isCertain whether it shows both, and holds names
     * @param line where the first sensor's second row is
     */
    record Suspect(Column column, boolean isCertain, long line) {}

    private final Columns columns;
    private final List<Column> time;
    private final List<Column> found;

    /** The indexes, among the first rows, of the rows that belong to the first sensor found so far. */
    private final int[] firstSensorRows;

    InterleavedSensors(Columns columns, List<Column> time, List<Column> found) {
        this.columns = columns;
        this.time = time;
        this.found = found;
        List<Cells> rows = columns.rows();
        firstSensorRows = IntStream.range(0, rows.size())
                .filter(i -> ColumnRoles.nameIn(rows.get(i), found).equals(ColumnRoles.nameIn(rows.get(0), found)))
                .toArray();
    }

    /** Returns the first of the candidates that shows a sign. */
    Optional<Suspect> among(List<Column> candidates) {
        for (Column column : candidates.stream()
                .filter(column -> !found.contains(column))
                .filter(column -> column.kind() == CellKind.TEXT || columns.isWhole(column))
                .limit(MOST_COLUMNS_TRIED)
                .toList()) {
            List<String> labels = IntStream.of(firstSensorRows)
                    .mapToObj(i -> columns.rows().get(i).get(column.index()))
                    .toList();
            int round = Set.copyOf(labels).size();
            if (!keepsChanging(labels, round) || isOfTheCalendar(column, labels.get(0))) {
                continue;
            }
            boolean named = isName(column);
            boolean inTurn = repeatInOrder(labels, round);
            // A coarse signal with many levels would seem to separate any other that follows it.
            boolean separates = (named || inTurn || round <= MOST_BARE_NUMBERS) && separates(column, labels);
            if (separates || (inTurn && (named || tellsEqualStampsApart(column, round)))) {
                return Optional.of(new Suspect(
                        column,
                        named && inTurn && separates,
                        columns.rows().get(firstSensorRows[1]).line().number()));
            }
        }
        return Optional.empty();
    }

    private static boolean repeatInOrder(List<String> labels, int round) {
        return changes(labels, round) < labels.size() / 5 && changes(labels, 1) > 0.8 * labels.size();
    }

    private static boolean isName(Column column) {
        return column.kind() == CellKind.TEXT || column.name().isIdentifier();
    }

    private static boolean isOfTheCalendar(Column column, String label) {
        return CALENDAR_NAME.matcher(column.name().key()).matches()
                || CALENDAR_LABEL.matcher(label).matches();
    }

    private static boolean keepsChanging(List<String> labels, int round) {
        return labels.size() >= LEAST_ROUNDS * round && round <= MOST_LABELS && changes(labels, 1) >= labels.size() / 4;
    }

    private boolean tellsEqualStampsApart(Column column, int round) {
        return !time.isEmpty()
                && found.isEmpty()
                && !column.name().key().matches("(sample|seq|sub).*|index|idx|n|i")
                && Math.abs(columns.distinct(time) * round - firstSensorRows.length) < round;
    }

    private static long changes(List<String> labels, int lag) {
        return IntStream.range(lag, labels.size())
                .filter(i -> !labels.get(i).equals(labels.get(i - lag)))
                .count();
    }

    private boolean separates(Column label, List<String> labels) {
        return columns.all().stream()
                .filter(column -> column.isNumeric() && !column.equals(label) && !time.contains(column))
                .limit(MOST_COLUMNS_TRIED)
                .map(columns::numbers)
                .anyMatch(values -> {
                    double within = meanJump(values, labels::get);
                    return within > 0 && 5 * within < meanJump(values, row -> "");
                });
    }

    /** The mean distance from a value to the one before it with the same label. */
    private double meanJump(double[] values, IntFunction<String> label) {
        Map<String, Double> latest = new HashMap<>();
        return IntStream.range(0, firstSensorRows.length)
                .filter(row -> Double.isFinite(values[firstSensorRows[row]]))
                .mapToDouble(row -> Math.abs(values[firstSensorRows[row]]
                        - Objects.requireNonNullElse(
                                latest.put(label.apply(row), values[firstSensorRows[row]]), Double.NaN)))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }
}
