package io.tapline.recordings.columns;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.ColumnName;
import io.tapline.recordings.table.DecimalMark;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the columns that name each row's sensor. They may be those of a file, or the fields of messages. */
public final class SensorFinder {
    private static final int MOST_COLUMNS_PAIRED = 8;
    private static final int LEAST_ROWS_OF_A_FLEET = 1000;

    private final Columns columns;
    private final List<Column> time;

    /**
     * The candidates: columns with no other role and a cell in nearly every row. Those that are named like a sensor
     * come first.
     */
    private final List<Column> unassigned;

    /** The columns in {@code taken} have another role. */
    public SensorFinder(Columns columns, List<Column> time, List<Column> taken) {
        this.columns = columns;
        this.time = time;
        unassigned = columns.all().stream()
                .filter(column -> !time.contains(column) && !taken.contains(column) && !column.packets())
                .filter(column -> columns.cells(column.index()).size() >= 0.9 * rows())
                .sorted(Comparator.comparing((Column column) -> !column.name().isSensor())
                        .thenComparing(column -> column.name().isCircumstance()))
                .toList();
    }

    /**
     * Settles on the shortest name that tells the rows apart, as a file needs, whose later rows can be checked. It
     * prefers the columns that tell equal stamps apart, and then a column that is named like a sensor.
     */
    List<Column> choose() {
        List<Column> found = tellingApart(
                        List.of(),
                        column -> column.name().isSensor() || column.name().isIdentifier())
                .orElseGet(() -> labels().filter(column -> column.name().isSensor())
                        .limit(1)
                        .toList());
        return new InterleavedSensors(columns, time, found)
                .among(unassigned)
                .map(suspect -> {
                    List<Column> both = joined(found, List.of(suspect.column()));
                    if (!suspect.isCertain()) {
                        throw new InvalidInputException(suspect.column().quoted() + " keeps changing from line "
                                + suspect.line() + " on, as if sensors took turns; if they do, give --sensor "
                                + Columns.joined(both) + ", and if not, --sensor " + Columns.joined(found));
                    }
                    return both;
                })
                .orElse(found);
    }

    /**
     * Returns the possible names, best first, for a caller who tests them. A stream outlives its sample, so each keeps
     * the device's id and the channel's name even where the sample has only one.
     *
     * @param known the columns that are a part of every name
     */
    public List<List<Column>> candidates(List<Column> known) {
        List<Column> named = withNamedLabels(known);
        List<Column> apart = joined(named, tellingApart(named, columns::isWhole).orElse(List.of()));
        List<Column> found = apart.isEmpty()
                ? labels().filter(column -> !column.name().isCircumstance())
                        .limit(1)
                        .toList()
                : apart;
        Optional<Column> suspect =
                new InterleavedSensors(columns, time, found).among(unassigned).map(InterleavedSensors.Suspect::column);
        // Whole numbers that take turns may be a measurement, so they are tried only if the name fails without them.
        List<Column> best = joined(
                found,
                suspect.filter(column -> !column.isNumeric() || column.name().isIdentifier()).stream()
                        .toList());
        List<Column> others = Stream.concat(suspect.stream(), labels())
                .filter(column -> splits(best, column))
                .toList();
        return Stream.of(
                        Stream.of(best),
                        others.stream().map(other -> joined(best, List.of(other))),
                        Stream.of(joined(best, others)))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    /** Adds the first id of a device and the first name of a channel, and each further id under which series run side by side. */
    private List<Column> withNamedLabels(List<Column> known) {
        List<Column> parts = new ArrayList<>(known);
        List<Column> ids = unassigned.stream()
                .filter(column -> !column.name().isCircumstance() && (isLabel(column) || isNumberedId(column)))
                .toList();
        for (Predicate<ColumnName> role : List.<Predicate<ColumnName>>of(ColumnName::isDevice, ColumnName::isChannel)) {
            if (parts.stream().map(Column::name).noneMatch(role)) {
                ids.stream()
                        .filter(column -> role.test(column.name()))
                        .min(Comparator.comparing(column -> !splits(parts, column)))
                        .ifPresent(parts::add);
            }
        }
        for (Column column : ids) {
            if (!parts.contains(column) && isFurtherId(parts, column)) {
                parts.add(column);
            }
        }
        return parts;
    }

    private boolean isFurtherId(List<Column> parts, Column column) {
        ColumnName name = column.name();
        // Where no name says "device", an id such as pump_id is taken for the device's.
        boolean mayBeDevice = name.key().endsWith("id")
                && parts.stream().map(Column::name).allMatch(ColumnName::isChannel)
                && (parts.isEmpty() || columns.distinct(List.of(column)) == 1);
        boolean isId = name.isSensor() || name.isDevice() || name.isChannel() || name.isIdentifier();
        return isId && (mayBeDevice || (splits(parts, column) && alternates(parts, column)));
    }

    private boolean isNumberedId(Column column) {
        boolean isId = column.name().isIdentifier()
                || (column.name().isDevice() && !column.name().suitsValues());
        return isId && columns.isWhole(column) && repeats(column) && hasNumbersBeside(column);
    }

    private boolean splits(List<Column> parts, Column label) {
        return columns.distinct(joined(parts, List.of(label))) > columns.distinct(parts);
    }

    /** Whether the label keeps returning to earlier values under one name. The id of a session or an order does not. */
    private boolean alternates(List<Column> parts, Column label) {
        Map<String, String> latest = new HashMap<>();
        long changes = columns.rows().stream()
                .filter(row -> !row.get(label.index())
                        .equals(latest.put(ColumnRoles.nameIn(row, parts), row.get(label.index()))))
                .count();
        return changes >= 2L * columns.distinct(joined(parts, List.of(label)));
    }

    /**
     * Finds the column, or the pair of columns, that tells apart the rows with equal stamps and equal {@code known} cells.
     *
     * @param mayName which columns of numbers can be names
     */
    private Optional<List<Column>> tellingApart(List<Column> known, Predicate<Column> mayName) {
        List<Column> moment = joined(time, known);
        List<Column> possible = unassigned.stream()
                .filter(column -> column.kind() == CellKind.TEXT || mayName.test(column))
                .toList();
        if (time.isEmpty() || possible.isEmpty() || !columns.haveRepeats(moment)) {
            return Optional.empty();
        }
        int shared = rows() - columns.distinct(moment);
        // Measured values also differ between rows with equal stamps, but unlike names they do not repeat at each
        // stamp.
        int most = Math.min(rows() - 1, 2 * Collections.max(columns.counts(moment)));
        List<Column> candidates = possible.stream()
                .filter(column ->
                        isLabel(column) || (columns.distinct(List.of(column)) <= most && hasNumbersBeside(column)))
                .toList();
        return Stream.concat(
                        candidates.stream().map(List::of),
                        pairs(candidates).filter(pair -> columns.distinct(pair) <= most))
                .filter(sensor -> rows() - columns.distinct(joined(moment, sensor)) <= shared / 20)
                .findFirst();
    }

    private Stream<Column> labels() {
        return unassigned.stream().filter(this::isLabel);
    }

    private static List<Column> joined(List<Column> first, List<Column> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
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
