package io.tapline.recordings.rows;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.RecordingDescription;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Row;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.recordings.clock.RowIntervals;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.columns.ColumnTrend;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.DecimalMark;
import io.tapline.recordings.table.FirstRowsCheck;
import io.tapline.recordings.table.Table;
import io.tapline.recordings.time.RowTimeReader;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Infers the {@link RecordingDescription} of a table from its first rows, with notes that tell the user what was
 * inferred.
 */
final class DescriptionFinder {
    private static final int LEAST_ROWS_TO_JUDGE = 10;

    private final RecordingOptions options;
    private final String syntax;
    private final long firstLine;
    private final Columns columns;
    private final ColumnRoles roles;
    private final @Nullable RowTimeReader timeReader;
    private final OptionalDouble stated;
    private final Optional<String> secondClock;

    /** The rate that the user gave or the file's preamble states. */
    private final OptionalDouble knownRate;

    DescriptionFinder(Table table, List<Cells> head, RecordingOptions options) {
        syntax = table.description();
        this.options = options;

        columns = new Columns(table, head, options);
        if (columns.rows().isEmpty()) {
            throw new InvalidInputException(
                    head.isEmpty()
                            ? "found no rows of data"
                            : "line " + head.get(0).line().number() + ": "
                                    + head.get(0).fault());
        }
        firstLine = head.get(0).line().number();
        roles = new ColumnRoles(columns, options);
        new FirstRowsCheck(columns, roles, options).check(table);
        secondClock = new SecondClockCheck(columns, roles, options).check();
        timeReader = roles.time().parts().isEmpty() ? null : new RowTimeReader(roles, columns, options);
        stated = table.statedRate();
        Double given = options.rateHz() == null && timeReader == null && stated.isEmpty()
                ? options.lastResortRateHz()
                : options.rateHz();
        knownRate = given == null ? stated : OptionalDouble.of(given);
        if (timeReader == null && knownRate.isEmpty()) {
            throw new InvalidInputException((options.time() == null ? "found no time column" : "rows are counted")
                    + ", so the rate is not known; give --rate, or --time with one of " + Columns.list(columns.all()));
        }
    }

    @Nullable
    RowTimeReader timeReader() {
        return timeReader;
    }

    RowReader newRowReader() {
        return new RowReader(roles, timeReader, knownRate.orElse(1));
    }

    /** Tells the rows that only continue other columns, below the end of the time and signals that the user chose. */
    Predicate<Cells> padding() {
        List<Column> chosen = Stream.concat(roles.time().columns().stream(), roles.signals().stream())
                .toList();
        boolean named = timeReader != null
                && options.time() != null
                && !options.columns().isEmpty();
        return row -> named
                && row.fault() == null
                && row.arrays().isEmpty()
                && chosen.stream().allMatch(column -> row.get(column.index()).isEmpty());
    }

    SeriesCheck newSeriesCheck() {
        return new SeriesCheck(roles, options.sensor() == null);
    }

    /** Completes the description from the first rows, once they are read. */
    RecordingDescription describe(List<Row> rows, boolean guessedEncoding) {
        Optional<ClockEstimate> clock = timeReader == null ? Optional.empty() : estimateClock(rows);
        OptionalDouble rate = options.rateHz() == null && clock.isPresent()
                ? OptionalDouble.of(clock.get().rateHz())
                : knownRate;
        List<String> notes = columnNotes(guessedEncoding);
        notes.addAll(clockNotes(clock.orElse(null), rows.size()));
        secondClock.ifPresent(warning -> notes.add("warning: " + warning));
        WrappedSeriesCheck.warning(rows).ifPresent(warning -> notes.add("warning: " + warning));
        Map<String, String> leftOut = new LinkedHashMap<>();
        roles.leftOut().forEach((column, reason) -> leftOut.put(column.label(), reason));
        boolean wholeMillis = timeReader != null && rows.stream().allMatch(row -> row.timeNanos() % 1_000_000 == 0);
        return new RecordingDescription(
                roles.sensor().stream()
                        .map(column -> column.name().text().isEmpty() ? "sensor" : column.label())
                        .reduce((one, two) -> one + "/" + two),
                roles.time().labels(),
                roles.signals().stream().map(Column::label).toList(),
                leftOut,
                rate,
                clock,
                timeReader == null ? TimeUnit.SECONDS : timeReader.unit(),
                wholeMillis ? TimeUnit.MILLISECONDS : TimeUnit.NANOSECONDS,
                List.copyOf(notes));
    }

    private Optional<ClockEstimate> estimateClock(List<Row> rows) {
        RowIntervals steps = RowIntervals.of(rows);
        if (steps.runBackwards()) {
            throw new InvalidInputException("the times run backwards; sort the rows with the oldest first");
        }
        Optional<ClockEstimate> clock = ClockEstimate.of(rows);
        List<Row> own = steps.rows();
        if (options.time() == null
                && own.size() >= LEAST_ROWS_TO_JUDGE
                && clock.filter(DescriptionFinder::isPlain).isEmpty()
                && !new ColumnTrend(own.stream().mapToDouble(Row::timeNanos).toArray()).advances()) {
            throw new InvalidInputException(
                    Columns.list(roles.time().columns()) + " does not behave as a clock, but goes"
                            + " up and down; give --time with the right column or none, or --sensor if several clocks are mixed");
        }
        // Rows without values may only log an event, and would distort the rate. If they are very common, they are
        // missing samples and count.
        List<Row> valued = rows.stream().filter(row -> !row.isEmpty()).toList();
        ClockEstimate rough = valued.size() == rows.size()
                ? null
                : ClockEstimate.of(valued).filter(DescriptionFinder::isPlain).orElse(null);
        if (rough == null) {
            return clock;
        }
        EmptyRows empties = new EmptyRows(rough);
        List<Row> placed = IntStream.range(0, rows.size())
                .filter(i -> empties.hasPlace(rows.get(i), () -> rows.subList(i + 1, rows.size()).stream()))
                .mapToObj(rows::get)
                .toList();
        return placed.size() > 0.6 * rows.size() ? ClockEstimate.of(placed) : clock;
    }

    private static boolean isPlain(ClockEstimate clock) {
        return clock.kind() == ClockEstimate.Kind.EVEN && clock.tolerance() == null;
    }

    private List<String> columnNotes(boolean guessedEncoding) {
        List<String> notes = new ArrayList<>();
        boolean commas = roles.signals().stream().anyMatch(column -> column.mark() == DecimalMark.COMMA);
        notes.add("layout: " + syntax + ", data from line " + firstLine
                + (guessedEncoding ? ", Windows-1252 (assumed; --encoding changes it)" : "")
                + (commas ? ", decimal commas" : ""));
        notes.add("time: " + (timeReader == null ? "none, so rows are counted" : timeReader.description()));
        if (!roles.sensor().isEmpty()) {
            notes.add("sensor: " + roles.sensor().stream().map(Column::quoted).collect(Collectors.joining(" + ")));
        }
        notes.add("columns: " + Columns.list(roles.signals()));
        Map<String, List<Column>> byReason = new LinkedHashMap<>();
        roles.leftOut().forEach((column, reason) -> byReason.computeIfAbsent(reason, key -> new ArrayList<>())
                .add(column));
        byReason.forEach((reason, others) -> notes.add("left out: " + Columns.list(others) + " (" + reason + ")"));
        for (Column column : roles.signals()) {
            columns.guessedThousands(column)
                    .ifPresent(cell -> notes.add("warning: in " + column.quoted() + ", the mark in " + Text.quoted(cell)
                            + " is taken to set off thousands; --decimal changes that"));
        }
        return notes;
    }

    private List<String> clockNotes(@Nullable ClockEstimate clock, int rows) {
        if (clock != null && clock.kind() == ClockEstimate.Kind.UNEVEN) {
            return List.of("clock: uneven; " + clock.pattern());
        }
        List<String> notes = new ArrayList<>();
        if (options.rateHz() == null && clock != null) {
            notes.add("rate: " + Units.hertz(clock.rateHz()) + ", from the stamps of " + Text.count(rows) + " rows");
            if (Math.abs(stated.orElse(clock.rateHz()) / clock.rateHz() - 1) > 0.1) {
                notes.add("warning: the lines above the data state " + Units.hertz(stated.getAsDouble())
                        + "; if that is right, give --time-unit, or --time none to count rows");
            }
        } else if (options.rateHz() == null && stated.isPresent()) {
            notes.add("rate: " + Units.hertz(stated.getAsDouble()) + ", from the lines above the data");
        }
        if (clock != null && clock.tolerance() != null) {
            notes.add("stamps: " + clock.pattern() + ", which takes a tolerance of " + Units.format(clock.tolerance()));
        }
        return notes;
    }
}
