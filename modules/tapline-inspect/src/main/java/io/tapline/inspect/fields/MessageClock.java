package io.tapline.inspect.fields;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.TimeOffset;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.EpochUnits;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.ColumnName;
import io.tapline.recordings.time.TimeColumns;
import io.tapline.recordings.time.TimeFinder;
import io.tapline.recordings.time.TimePart;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A time that a job can read from a message: one field, and perhaps a second that is added to it.
 *
 * @param columns those of the two fields that the sample has
 */
record MessageClock(String path, @Nullable TimeOffset offset, List<Column> columns) {
    private static final int MOST_BATCHES = 200;
    private static final Pattern AGE = Pattern.compile("(.* )?(age|ago)( .*)?");

    static MessageClock at(FieldTable table, String path, @Nullable TimeOffset offset) {
        return new MessageClock(path, offset, table.at(offset == null ? List.of(path) : List.of(path, offset.path())));
    }

    /**
     * Returns the clocks of the table, best first. Times since 1970 beat others, and then the one nearest to the values
     * wins: a reading's own time beats its batch's, and a row's beats its change event's.
     */
    static List<MessageClock> candidates(FieldTable table, TimeFinder finder, Field value) {
        Comparator<TimeColumns> order = Comparator.comparing(
                        (TimeColumns clock) -> !table.field(clock.first()).holdsTimes())
                .thenComparing(clock -> isArrival(table, clock.first()))
                .thenComparing(clock -> -sharedSteps(table.field(clock.first()), value));
        return finder.candidates().stream()
                .filter(clock -> isReadable(table, clock))
                .sorted(order)
                .map(clock -> of(table, clock))
                .toList();
    }

    /** A field that dates each reading of a batch by how old it was when the batch was sent. */
    Optional<Column> age(FieldTable table) {
        return table.all().stream()
                .filter(column -> offset == null
                        && columns.stream().noneMatch(table::isInEachRow)
                        && column.isNumeric()
                        && table.isInEachRow(column)
                        && table.field(column).varies()
                        && column.name().matches(AGE))
                .findFirst();
    }

    static boolean isArrival(FieldTable table, Column time) {
        return time.name().isArrival()
                || table.field(time).isUnder(ColumnName::isArrival)
                || table.field(time).path().equals(FieldPaths.TIMESTAMP);
    }

    /** Returns this clock with the unit of its offset, if that is open and the batches of one sensor show it. */
    MessageClock withOffsetUnit(FieldTable table, List<Column> sensor, TimeUnit timeUnit, @Nullable TimeUnit given) {
        if (offset == null || offset.unit() != null || columns.size() < 2) {
            return this;
        }
        TimeUnit unit = Optional.ofNullable(given)
                .or(() -> Optional.ofNullable(columns.get(1).name().timeUnit()))
                .or(() -> unitThatFillsBatches(table, sensor, timeUnit))
                .orElse(timeUnit);
        return new MessageClock(path, new TimeOffset(offset.path(), unit), columns);
    }

    /** The coarsest unit in which a batch's offsets end before the same sensor's next batch starts. */
    private Optional<TimeUnit> unitThatFillsBatches(FieldTable table, List<Column> sensor, TimeUnit timeUnit) {
        List<Cells> rows = table.columns.rows();
        TreeMap<Long, DoubleSummaryStatistics> batches = new TreeMap<>();
        DateParser dates = new DateParser(null);
        for (int i = 0; i < rows.size() && batches.size() < MOST_BATCHES; i++) {
            Cells row = rows.get(i);
            String base = row.get(columns.get(0).index());
            double number = columns.get(1).number(row);
            if (sensor.stream()
                    .allMatch(part -> row.get(part.index()).equals(rows.get(0).get(part.index())))) {
                try {
                    long nanos = NumberParser.isPlain(base) ? NumericTimes.nanos(base, timeUnit) : dates.nanos(base);
                    batches.computeIfAbsent(nanos, key -> new DoubleSummaryStatistics())
                            .accept(Double.isNaN(number) ? 0 : number);
                } catch (BadRecordException | InvalidInputException e) {
                    // The job rejects this reading, so it says nothing about the unit.
                }
            }
        }
        // Where each message has one offset, it reaches from 0.
        double span = Quantiles.median(
                batches.values().stream().mapToDouble(one -> Math.max(0, one.getMax()) - Math.min(0, one.getMin())));
        double step = Quantiles.median(batches.keySet().stream().skip(1).mapToDouble(base ->
                (double) (base - Objects.requireNonNull(batches.lowerKey(base)))));
        return EpochUnits.USUAL.stream()
                .filter(unit -> span > 0 && span * unit.toNanos(1) <= 1.5 * step)
                .findFirst();
    }

    private static MessageClock of(FieldTable table, TimeColumns clock) {
        Column offset = clock.parts().get(TimePart.OFFSET);
        return at(
                table,
                table.field(clock.first()).path(),
                Optional.ofNullable(offset)
                        .or(() -> table.all().stream()
                                .filter(column -> isOffsetFrom(table, clock.first(), column))
                                .findFirst())
                        .map(column -> new TimeOffset(table.field(column).path(), null))
                        .orElse(null));
    }

    private static boolean isOffsetFrom(FieldTable table, Column base, Column column) {
        if (!column.isNumeric()
                || column.packets()
                || column.equals(base)
                || !table.isInEachRow(column)
                || table.field(column).holdsTimes()
                || !table.field(base).holdsTimes()) {
            return false;
        }
        return table.isInEachRow(base) ? isFractionOf(table, base, column) : isOffsetInBatch(table, column);
    }

    /** These are weaker signs than a file's columns need, where "ms" beside the time has always been a signal. */
    private static boolean isFractionOf(FieldTable table, Column base, Column column) {
        boolean isNamed = column.name().isFraction()
                || (column.name().text().matches("[mun]s") && column.index() == base.index() + 1);
        return isNamed
                && table.columns.epochUnit(base) == TimeUnit.SECONDS
                && table.columns.isIntegral(base)
                && table.field(column).numbers().noneMatch(number -> number < 0);
    }

    /** Whether the column holds each reading's distance from a base time: by its name, or by rising from 0 in each batch. */
    private static boolean isOffsetInBatch(FieldTable table, Column column) {
        double[] numbers = table.columns.numbers(column);
        List<Field.Element> elements = table.scope.elements;
        double[] steps = IntStream.range(1, numbers.length)
                .filter(row -> elements.get(row).index() > 0)
                .mapToDouble(row -> numbers[row] - (Double.isNaN(numbers[row - 1]) ? 0 : numbers[row - 1]))
                .toArray();
        long rises = DoubleStream.of(steps).filter(step -> step > 0).count();
        long falls = DoubleStream.of(steps).filter(step -> step < 0).count();
        boolean startsAtZero = IntStream.range(0, numbers.length)
                .allMatch(row -> elements.get(row).index() > 0 || numbers[row] == 0);
        boolean isIndex = IntStream.range(0, numbers.length)
                .allMatch(row -> numbers[row] == elements.get(row).index());
        // A bare "t" may be a temperature, and a constant "dt" is an interval.
        boolean isNamed = column.name().namesOnlyTime()
                && rises + falls > 0
                && (column.name().key().length() > 1
                        || (falls == 0 && DoubleStream.of(numbers).anyMatch(number -> !(number > 0))));
        return isNamed || (rises >= 0.95 * steps.length && rises > 0 && startsAtZero && !isIndex);
    }

    /** A job reads a number or a date from one field. It cannot join a date to a time of day. */
    private static boolean isReadable(FieldTable table, TimeColumns clock) {
        Column first = clock.first();
        boolean isOneField = clock.parts().size() == (clock.parts().containsKey(TimePart.OFFSET) ? 2 : 1);
        return isOneField
                && first.digits() == null
                && first.kind() != CellKind.CLOCK
                && first.kind() != CellKind.TEXT
                && table.isUsual(first)
                && (table.columns.distinct(clock.columns()) > 1
                        || table.field(first).values.size() == 1);
    }

    /** How many steps the two paths share, where a shared {@code *} counts for more than any keys. */
    private static int sharedSteps(Field time, Field value) {
        int shared = 0;
        while (shared < Math.min(time.steps.size(), value.steps.size())
                && time.steps.get(shared).equals(value.steps.get(shared))) {
            shared++;
        }
        return RecordLimits.DEPTH * time.scope().steps.size() + shared;
    }
}
