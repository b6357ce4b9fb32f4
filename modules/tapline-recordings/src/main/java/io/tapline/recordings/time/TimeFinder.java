package io.tapline.recordings.time;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.DateParser;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnTrend;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.columns.EpochUnits;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns that give the time, alone or together, as a date and a time of day do. Each such set is a
 * <em>clock</em>. The columns may be those of a file, or the fields of messages.
 */
public final class TimeFinder {
    private static final List<TimePart> NUMBERED = List.of(
            TimePart.YEAR,
            TimePart.MONTH,
            TimePart.DAY,
            TimePart.DAY_OF_YEAR,
            TimePart.HOUR,
            TimePart.MINUTE,
            TimePart.SECOND);

    private final Columns columns;
    private final List<Column> unassigned;
    private final List<Map<TimePart, Column>> clocks = new ArrayList<>();

    /** The columns in {@code taken} have another role. */
    public TimeFinder(Columns columns, List<Column> taken) {
        this.columns = columns;
        unassigned = columns.all().stream()
                .filter(column -> !column.packets() && column.suffix().isEmpty() && !taken.contains(column))
                .toList();
        unassigned.forEach(this::addIfDate);
        unassigned.stream()
                .filter(column -> !isTaken(column) && (column.kind().isStamp() || isNamedTime(column)))
                .forEach(column -> clocks.add(completed(TimePart.WHOLE, column)));
        addByWeakerSigns();
    }

    /** Settles on one clock, as a file needs: the one that the options name, or else the best. It may have no parts. */
    public TimeColumns choose(RecordingOptions options) {
        if (clocks.isEmpty()) {
            addFirstThatTicks();
        }
        String wanted = options.time();
        Map<TimePart, Column> parts = new LinkedHashMap<>(
                wanted == null
                        ? ranked().stream().findFirst().orElse(Map.of())
                        : named(columns.getJoined("time", wanted)));
        String offset = options.timeOffset();
        if (offset != null) {
            Column column = columns.get("time-offset", offset);
            parts.values().remove(column);
            if (parts.isEmpty()) {
                throw new InvalidInputException("--time-offset needs a time to be added to; name it with --time");
            }
            parts.put(TimePart.OFFSET, column);
        }
        return new TimeColumns(parts, parts.isEmpty() ? null : zone());
    }

    /**
     * Returns all clocks, best first, for a caller who tests them. That caller can afford a weaker sign than a name:
     * numbers of the size of Unix times that advance.
     */
    public List<TimeColumns> candidates() {
        unassigned.stream()
                .filter(column -> !isTaken(column) && columns.epochUnit(column) != null)
                .filter(column -> column.name().isTime()
                        || column.name().hintsAtTime()
                        || columns.trend(column).climbs())
                .forEach(column -> clocks.add(completed(TimePart.WHOLE, column)));
        return ranked().stream().map(clock -> new TimeColumns(clock, null)).toList();
    }

    /** Whether the column is another clock, or repeats a part of the time. */
    public boolean tellsTime(Column column) {
        return isTaken(column)
                || (!clocks.isEmpty() && column.equals(zone()))
                || (!clocks.isEmpty()
                        && NUMBERED.stream().anyMatch(part -> part.isNamed(column.name()) && holds(column, part)));
    }

    private boolean isTaken(Column column) {
        return clocks.stream().anyMatch(clock -> clock.containsValue(column));
    }

    private void addIfDate(Column column) {
        if (column.kind() == CellKind.DATE) {
            clocks.add(completed(TimePart.DATE, column));
        }
        for (TimePart first : List.of(TimePart.YEAR, TimePart.HOUR)) {
            boolean named = first.isNamed(column.name());
            if (!isTaken(column)
                    && (named || (first == TimePart.YEAR && first.mayBeNamed(column.name())))
                    && holds(column, first)) {
                Map<TimePart, Column> clock = completed(first, column);
                int least = named
                        ? 2
                        : columns.numbers(column)[0] < 100
                                        && column.name().text().isEmpty()
                                ? 4
                                : 3;
                if (clock.size() >= least && columns.distinct(List.copyOf(clock.values())) > (named ? 0 : 2)) {
                    clocks.add(clock);
                }
            }
        }
    }

    /** The clock that starts with this column, and goes on with each finer part that the file has. */
    private Map<TimePart, Column> completed(TimePart first, Column column) {
        Map<TimePart, Column> clock = new LinkedHashMap<>(Map.of(first, column));
        for (TimePart last = first; last != null; ) {
            last = finer(last).stream()
                    .filter(part -> extend(clock, part))
                    .findFirst()
                    .orElse(null);
        }
        return clock;
    }

    private static List<TimePart> finer(TimePart part) {
        return switch (part) {
            case YEAR -> List.of(TimePart.MONTH, TimePart.DAY_OF_YEAR);
            case MONTH -> List.of(TimePart.DAY);
            case DATE, DAY, DAY_OF_YEAR -> List.of(TimePart.CLOCK, TimePart.HOUR);
            case HOUR -> List.of(TimePart.MINUTE);
            case MINUTE -> List.of(TimePart.SECOND);
            case WHOLE, CLOCK, SECOND -> List.of(TimePart.OFFSET);
            case OFFSET -> List.of();
        };
    }

    /**
     * Adds the nearest column that gives this part of the time. A column whose name does not say so must be adjacent,
     * and its values must behave as that part does.
     */
    private boolean extend(Map<TimePart, Column> clock, TimePart part) {
        List<Column> coarser = List.copyOf(clock.values());
        int last = coarser.get(coarser.size() - 1).index();
        Optional<Column> next = unassigned.stream()
                .filter(column -> !coarser.contains(column))
                .sorted(Comparator.comparingDouble(column -> Math.abs(column.index() - last - 0.25)))
                .filter(column -> {
                    boolean adjacent =
                            coarser.stream().anyMatch(other -> Math.abs(column.index() - other.index()) == 1);
                    return switch (part) {
                        case CLOCK -> column.kind() == CellKind.CLOCK && adjacent;
                        case OFFSET ->
                            isFraction(column)
                                    && (completesSeconds(coarser.get(0), column)
                                            || (adjacent && risesWithin(coarser, column, false)));
                        default ->
                            (part.isNamed(column.name()) && holds(column, part))
                                    || (adjacent && behavesAs(part, column, coarser));
                    };
                })
                .findFirst();
        next.ifPresent(column -> clock.put(part, column));
        return next.isPresent();
    }

    private boolean behavesAs(TimePart part, Column column, List<Column> coarser) {
        if (!part.mayBeNamed(column.name()) || !holds(column, part)) {
            return false;
        }
        // Beside a date that never changes, small numbers under "time" may be seconds as well as hours.
        boolean elapsed = column.name().isTime() && columns.distinct(coarser) == 1;
        boolean plausible =
                columns.distinct(List.of(column)) == 1 || (!column.name().text().isEmpty() && columns.isWhole(column));
        return !elapsed && risesWithin(coarser, column, plausible);
    }

    private boolean holds(Column column, TimePart part) {
        return column.isNumeric()
                && DoubleStream.of(columns.numbers(column))
                        .allMatch(value -> Double.isNaN(value)
                                || (part.allows(value) && (part != TimePart.YEAR || value < 100 || value > 1677)));
    }

    private boolean isFraction(Column column) {
        TimeUnit unit = column.name().timeUnit();
        return unit != null
                && unit.compareTo(TimeUnit.SECONDS) < 0
                && columns.isIntegral(column)
                && DoubleStream.of(columns.numbers(column))
                        .noneMatch(value -> value < 0 || value * unit.toNanos(1) >= 1e9);
    }

    /** A slow sensor has one row in each second, so there only the names show that two columns belong together. */
    private boolean completesSeconds(Column seconds, Column fraction) {
        String name = fraction.name().key();
        // Beside "timestamp", a bare "ms" may be a latency, and "uS" a conductivity.
        boolean belongs = (Math.abs(fraction.index() - seconds.index()) == 1
                        && (name.length() > 2 || seconds.name().timeUnit() != null))
                || (name.length() > 2 && name.startsWith(seconds.name().key()))
                || name.matches("nanos|[nu]secs?");
        return belongs
                && fraction.name().namesOnlyTime()
                && !name.matches("(dt|delta|elapsed|uptime).*")
                && columns.isIntegral(seconds)
                && columns.epochUnit(seconds) == TimeUnit.SECONDS;
    }

    /** Whether the column rises, and seldom falls, while the coarser parts stand still. */
    private boolean risesWithin(List<Column> coarser, Column column, boolean needNotRise) {
        double[] values = columns.numbers(column);
        List<Cells> rows = columns.rows();
        int[] signs = IntStream.range(1, values.length)
                .filter(i -> coarser.stream().allMatch(part -> rows.get(i)
                        .get(part.index())
                        .equals(rows.get(i - 1).get(part.index()))))
                .map(i -> (int) Math.signum(values[i] - values[i - 1]))
                .toArray();
        long rises = IntStream.of(signs).filter(sign -> sign > 0).count();
        long falls = IntStream.of(signs).filter(sign -> sign < 0).count();
        return falls <= Math.max(signs.length / 20, rises / 5) && (rises > 0 || needNotRise);
    }

    /**
     * Whether the column's name says that it is the time. A column of text counts too, so that an unreadable format is
     * reported.
     */
    private boolean isNamedTime(Column column) {
        return column.kind() != CellKind.MISSING
                && (column.name().isOnlyTime()
                        || (column.isNumeric()
                                && column.name().isTime()
                                && columns.trend(column).runsOneWay()));
    }

    /** Adds columns with names that only hint at time, such as {@code t}. */
    private void addByWeakerSigns() {
        boolean first = clocks.isEmpty();
        if (columns.all().stream()
                        .filter(column -> column.isNumeric() && !isTaken(column))
                        .count()
                > 1) {
            unassigned.stream()
                    .filter(column -> column.isNumeric() && !isTaken(column) && hintsAtTime(column))
                    .filter(column -> first ? columns.trend(column).runsOneWay() : ticks(column))
                    .forEach(column -> clocks.add(completed(TimePart.WHOLE, column)));
        }
    }

    /** Takes the first column of numbers for the time if it rises evenly, as in a file without a header. */
    private void addFirstThatTicks() {
        long measured = columns.all().stream()
                .filter(column -> column.isNumeric() && (column.index() > 0 || !columns.isCounter(column)))
                .count();
        // If the file has a time column that is empty, a signal that happens to rise must not take its place.
        boolean blank = unassigned.stream()
                .anyMatch(column ->
                        column.kind() == CellKind.MISSING && (column.name().isOnlyTime() || hintsAtTime(column)));
        unassigned.stream()
                .filter(column -> measured > 1 && !blank && column.isNumeric() && !columns.isCounter(column))
                .filter(column -> 2
                                * DoubleStream.of(columns.numbers(column))
                                        .filter(Double::isFinite)
                                        .count()
                        > columns.rows().size())
                .limit(1)
                .filter(this::ticks)
                .forEach(column -> clocks.add(Map.of(TimePart.WHOLE, column)));
    }

    private static boolean hintsAtTime(Column column) {
        boolean mayBeTemperature = column.name().text().equals("T") && column.index() > 0;
        return (column.name().hintsAtTime()
                        || (column.unit().isUnit() && column.unit().hintsAtTime()))
                && !mayBeTemperature;
    }

    private boolean ticks(Column column) {
        ColumnTrend trend = columns.trend(column);
        return EpochUnits.of(columns.numbers(column)[0]) != null ? trend.runsOneWay() : trend.risesEvenly();
    }

    /**
     * Puts first the clocks that advance, then those with nearly as many distinct values as any, and then the sensor's
     * own time before an arrival time.
     */
    private List<Map<TimePart, Column>> ranked() {
        Predicate<Map<TimePart, Column>> advances = clock -> clock.size() > 1
                || columns.trend(clock.values().iterator().next()).advances();
        ToIntFunction<Map<TimePart, Column>> distinct = clock -> columns.distinct(List.copyOf(clock.values()));
        int most = clocks.stream()
                .filter(clocks.stream().anyMatch(advances) ? advances : clock -> true)
                .mapToInt(distinct)
                .max()
                .orElse(0);
        return clocks.stream()
                .sorted(Comparator.comparing((Map<TimePart, Column> clock) -> !advances.test(clock))
                        .thenComparingDouble(clock -> -Math.min(distinct.applyAsInt(clock), 0.9 * most))
                        .thenComparing(
                                clock -> clock.values().iterator().next().name().isArrival()))
                .toList();
    }

    /**
     * Assigns a part of the time to each column that the user named. It is the part that the cells or the name show, or
     * else the next finer one.
     */
    private Map<TimePart, Column> named(List<Column> given) {
        if (given.size() == 1) {
            // In a file separated by spaces, the time of day is a column without a name, so the user cannot have named
            // it.
            Map<TimePart, Column> both = completed(TimePart.DATE, given.get(0));
            Column clock = both.get(TimePart.CLOCK);
            return given.get(0).kind() == CellKind.DATE
                            && clock != null
                            && clock.name().text().isEmpty()
                    ? both
                    : Map.of(TimePart.WHOLE, given.get(0));
        }
        Map<TimePart, Column> parts = new LinkedHashMap<>();
        List<TimePart> expected = List.of();
        for (Column column : given) {
            TimePart part = partOf(column, expected);
            if (part == null || parts.put(part, column) != null) {
                throw new InvalidInputException(
                        "--time: cannot tell which part of the time " + column.quoted()
                                + " is; join a date and a time of day, or year, month, day, hour, minute and second in this order");
            }
            expected = finer(part);
        }
        return parts;
    }

    private @Nullable TimePart partOf(Column column, List<TimePart> expected) {
        if (!column.isNumeric()) {
            return column.kind() == CellKind.DATE_TIME && expected.isEmpty()
                    ? TimePart.WHOLE
                    : column.kind() == CellKind.CLOCK || (column.kind() != CellKind.DATE && !expected.isEmpty())
                            ? TimePart.CLOCK
                            : TimePart.DATE;
        }
        return Stream.of(
                        NUMBERED.stream().filter(part -> part.isNamed(column.name())),
                        expected.isEmpty()
                                ? Stream.of(TimePart.YEAR, TimePart.WHOLE)
                                : expected.stream().filter(part -> part != TimePart.CLOCK))
                .flatMap(Function.identity())
                .filter(part ->
                        part == TimePart.WHOLE || (part == TimePart.OFFSET ? isFraction(column) : holds(column, part)))
                .findFirst()
                .orElse(null);
    }

    /** Finds a column of zone names. One known name is enough, so that an unknown name rejects only its own row. */
    private @Nullable Column zone() {
        DateParser dates = new DateParser(null);
        return unassigned.stream()
                .filter(column ->
                        column.kind() == CellKind.TEXT && column.name().key().matches("tz(cd)?|timezone"))
                .filter(column -> columns.rows().stream()
                        .map(row -> row.get(column.index()))
                        .anyMatch(cell -> !cell.isEmpty() && dates.shape("0:00 " + cell) != DateParser.Shape.NONE))
                .findFirst()
                .orElse(null);
    }
}
