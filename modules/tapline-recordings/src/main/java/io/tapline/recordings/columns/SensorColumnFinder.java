package io.tapline.recordings.columns;

import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.DecimalMark;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the column, or the pair of columns, that names each row's sensor. */
final class SensorColumnFinder {
    private static final int MOST_COLUMNS_PAIRED = 8;
    private static final int LEAST_ROWS_OF_A_FLEET = 1000;

    private final Columns columns;
    private final List<Column> time;

    /**
     * The candidates: columns with no other role and a cell in nearly every row. Those that are named like a sensor
     * come first.
     */
    private final List<Column> unassigned;

    SensorColumnFinder(Columns columns, List<Column> time, List<Column> givenValues) {
        this.columns = columns;
        this.time = time;
        unassigned = columns.all().stream()
                .filter(column -> !time.contains(column) && !givenValues.contains(column) && !column.packets())
                .filter(column -> columns.cells(column.index()).size() >= 0.9 * rows())
                .sorted(Comparator.comparing(column -> !column.name().isSensor()))
                .toList();
    }

    /**
     * Prefers the columns that tell rows with equal stamps apart, and then a column that is named like a sensor. A
     * column of {@link InterleavedSensors} is added to either.
     */
    List<Column> find() {
        List<Column> labels = unassigned.stream().filter(this::isLabel).toList();
        List<Column> found = tellingApart(labels).orElseGet(() -> labels.stream()
                .filter(column -> column.name().isSensor())
                .limit(1)
                .toList());
        return new InterleavedSensors(columns, time, found).extend(unassigned);
    }

    private Optional<List<Column>> tellingApart(List<Column> labels) {
        List<Column> possible = unassigned.stream()
                .filter(column -> column.kind() == CellKind.TEXT
                        || column.name().isSensor()
                        || column.name().isIdentifier())
                .toList();
        int shared = time.isEmpty() || possible.isEmpty() ? 0 : rows() - columns.distinct(time);
        if (shared <= rows() / 20) {
            return Optional.empty();
        }
        // Measured values also differ between rows with equal stamps, but unlike names they do not repeat at each
        // stamp.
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

    /**
     * Whether the column can name sensors. Names must repeat, except in a large fleet, whose first rows may all differ.
     * A column "id" or "tag" that never repeats identifies the row instead.
     */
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
