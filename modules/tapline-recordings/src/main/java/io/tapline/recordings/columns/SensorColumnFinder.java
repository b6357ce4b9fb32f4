package io.tapline.recordings.columns;

import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.DecimalMark;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the column, or the pair of columns, that names each row's sensor. */
public final class SensorColumnFinder {
    private static final int MOST_COLUMNS_PAIRED = 8;
    private static final int LEAST_ROWS_OF_A_FLEET = 1000;

    private final Columns columns;
    private final List<Column> time;

    /** Those that have no other role, and a cell in nearly every row; the ones named like a sensor come first. */
    private final List<Column> open;

    public SensorColumnFinder(Columns columns, List<Column> time, List<Column> givenValues) {
        this.columns = columns;
        this.time = time;
        open = columns.all().stream()
                .filter(column -> !time.contains(column) && !givenValues.contains(column) && !column.packets())
                .filter(column -> columns.cells(column.index()).size() >= 0.9 * rows())
                .sorted(Comparator.comparing(column -> !column.name().isSensor()))
                .toList();
    }

    /** What tells apart the rows that share a stamp; failing that, a column whose name says so; and what takes turns. */
    public List<Column> find() {
        List<Column> labels = open.stream().filter(this::isLabel).toList();
        List<Column> found = tellingApart(labels).orElseGet(() -> labels.stream()
                .filter(column -> column.name().isSensor())
                .limit(1)
                .toList());
        return new InterleavedSensors(columns, time, found).extend(open);
    }

    private Optional<List<Column>> tellingApart(List<Column> labels) {
        List<Column> possible = open.stream()
                .filter(column -> column.kind() == CellKind.TEXT
                        || column.name().isSensor()
                        || column.name().isIdentifier())
                .toList();
        int shared = time.isEmpty() || possible.isEmpty() ? 0 : rows() - columns.distinct(time);
        if (shared <= rows() / 20) {
            return Optional.empty();
        }
        // Values differ within a burst of equal stamps too, but they do not come round again at each stamp.
        int most = Math.min(rows() - 1, 2 * Collections.max(columns.counts(time)));
        List<Column> candidates = possible.stream()
                .filter(column -> labels.contains(column)
                        || (columns.distinct(List.of(column)) <= most && hasNumbersBeside(column)))
                .toList();
        return Stream.concat(
                        candidates.stream().map(List::of),
                        pairs(candidates).filter(pair -> columns.distinct(pair) <= most))
                .filter(sensor -> {
                    List<Column> both =
                            Stream.concat(time.stream(), sensor.stream()).toList();
                    return rows() - columns.distinct(both) <= shared / 20;
                })
                .findFirst();
    }

    private static Stream<List<Column>> pairs(List<Column> candidates) {
        List<Column> paired = candidates.stream()
                .limit(MOST_COLUMNS_PAIRED)
                .sorted(Comparator.comparingInt(Column::index))
                .toList();
        return paired.stream().flatMap(first -> paired.stream()
                .filter(second -> second.index() > first.index())
                .map(second -> List.of(first, second)));
    }

    /** In a large fleet's first rows no name need repeat, but an id or a tag that does not is the row's own. */
    private boolean isLabel(Column column) {
        boolean mayNameAFleet = rows() >= LEAST_ROWS_OF_A_FLEET
                && column.name().isSensor()
                && !column.name().key().matches("id|tag");
        return (column.kind() == CellKind.TEXT || isNumberedSensor(column)) && (mayNameAFleet || repeats(column));
    }

    /** A column {@code sensor} or {@code channel} of numbers may well hold the values, but {@code sensor_id} does not. */
    private boolean isNumberedSensor(Column column) {
        if (!column.isNumeric() || !column.name().isSensor() || !hasNumbersBeside(column)) {
            return false;
        }
        boolean valueElsewhere = columns.all().stream()
                .anyMatch(other -> other.packets() || other.name().bareKey().matches("values?|reading"));
        return valueElsewhere
                || column.name().key().matches(".*(id|no|number)")
                || (!column.name().suitsValues()
                        && repeats(column)
                        && columns.cells(column.index()).stream().noneMatch(DecimalMark::isIn));
    }

    private boolean hasNumbersBeside(Column column) {
        return columns.all().stream()
                .anyMatch(other -> other.isNumeric() && !other.equals(column) && !time.contains(other));
    }

    private boolean repeats(Column column) {
        return columns.distinct(List.of(column)) <= Math.max(1, rows() / 2);
    }

    private int rows() {
        return columns.rows().size();
    }
}
