package io.tapline.recordings.rows;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.DateOrder;
import io.tapline.formats.text.DateParser;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnTrend;
import io.tapline.recordings.columns.Columns;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One column, read as a clock just well enough to compare its pace with another's. */
final class ColumnClock {
    private static final int MOST_ROWS = 2000;

    /** The seconds in each unit that a time column may have, from nanoseconds to years. */
    private static final List<Double> ANY_UNIT = List.of(1e-9, 1e-6, 1e-3, 1.0, 60.0, 3600.0, 86_400.0, 31_557_600.0);

    private final Column column;
    private final double[] times;
    private final List<Double> units;

    ColumnClock(Column column, Columns columns) {
        this.column = column;
        // The right order of day and month is the one in which the dates leap least.
        times = column.isNumeric()
                ? DoubleStream.of(columns.numbers(column)).limit(MOST_ROWS).toArray()
                : Stream.of(DateOrder.values())
                        .map(DateParser::new)
                        .map(dates -> columns.rows().stream()
                                .limit(MOST_ROWS)
                                .mapToDouble(row -> seconds(dates, column.stamp(row)))
                                .toArray())
                        .min(Comparator.comparing(
                                        (double[] read) -> -steps(read, read).count())
                                .thenComparing(
                                        read -> steps(read, read).map(Math::abs).sum()))
                        .orElseThrow();
        TimeUnit unit =
                column.kind().isStamp() ? TimeUnit.SECONDS : column.name().timeUnit();
        unit = unit == null ? column.unit().timeUnit() : unit;
        units = unit == null ? ANY_UNIT : List.of(unit.toNanos(1) / 1e9);
    }

    /** Whether the column holds dates, or has a name that means time. A capital T is more often a temperature. */
    static boolean isNamedAsTime(Column column) {
        return column.kind().isStamp()
                || (!column.name().text().equals("T")
                        && Stream.of(column.name(), column.unit())
                                .anyMatch(name -> name.isTime() || name.hintsAtTime()));
    }

    /** The name without its digits, which is the same for X1 and X2. */
    static String stem(Column column) {
        return column.name().text().replaceAll("\\P{L}", "");
    }

    /** Without a name that means time, only even steps from the same start tell a clock from a rising signal. */
    boolean ticksBeside(ColumnClock other) {
        ColumnTrend trend = new ColumnTrend(times);
        double step = Quantiles.median(steps(times, times));
        return isNamedAsTime(column)
                ? trend.runsOneWay() && step > 0
                : trend.risesEvenly() && Math.abs(times[0] - other.times[0]) <= 10 * step;
    }

    /** Whether the two certainly count in units that can be compared, and this one is regular. */
    boolean isEvenTwinOf(ColumnClock other) {
        return (sharesName(other) || units.size() + other.units.size() == 2) && new ColumnTrend(times).risesEvenly();
    }

    /** Whether both keep the same pace in some units, either step by step or, like an arrival time, in the long run. */
    boolean repeats(ColumnClock other) {
        double[] own = steps(times, other.times).toArray();
        double[] others = steps(other.times, times).toArray();
        double step = Quantiles.median(DoubleStream.of(own));
        double otherStep = Quantiles.median(DoubleStream.of(others));
        double span = DoubleStream.of(own).sum();
        double otherSpan = DoubleStream.of(others).sum();
        Stream<Double> factors = sharesName(other)
                ? Stream.of(1.0)
                : units.stream().flatMap(unit -> other.units.stream().map(otherUnit -> unit / otherUnit));
        return factors.anyMatch(factor -> Math.abs(factor * step - otherStep) <= 0.005 * otherStep
                || Math.abs(factor * span - otherSpan) <= 0.005 * otherSpan + factor * scatter(own) + scatter(others));
    }

    /** Columns with the same name and unit count in the same unit, even if neither states it. */
    private boolean sharesName(ColumnClock other) {
        return !stem(column).isEmpty()
                && stem(column).equals(stem(other.column))
                && column.unit().equals(other.column.unit())
                && column.isNumeric() == other.column.isNumeric();
    }

    /** How far rounding, jitter or a delay may have moved the ends. A regular clock's few long steps are gaps. */
    private static double scatter(double[] steps) {
        double usual = Quantiles.median(DoubleStream.of(steps));
        double[] errors = DoubleStream.of(steps)
                .map(step -> Math.abs(step - usual))
                .sorted()
                .toArray();
        return errors.length == 0 ? 0 : 2 * errors[usual > 0 ? errors.length * 19 / 20 : errors.length - 1];
    }

    /** The steps between those rows in which both columns have a time. */
    private static DoubleStream steps(double[] times, double[] beside) {
        int[] rows = IntStream.range(0, times.length)
                .filter(row -> Double.isFinite(times[row] + beside[row]))
                .toArray();
        return IntStream.range(1, rows.length).mapToDouble(i -> times[rows[i]] - times[rows[i - 1]]);
    }

    private static double seconds(DateParser dates, String stamp) {
        try {
            return dates.nanos(stamp) / 1e9;
        } catch (BadRecordException e) {
            return Double.NaN;
        }
    }
}
