package io.tapline.recordings.columns;

import io.tapline.recordings.table.ColumnName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells measurements from the other numbers that travel with them, in a file or in messages. */
public final class SignalFinder {
    private static final Pattern STATED_RATE = Pattern.compile(
            "((.* )?(sample|sampling|samp) ?(rate|freq|frequency|interval|period)|fs|odr|sps)( (k?hz|[mun]?s))?");
    private static final Pattern RATE_OF_A_PACKET =
            Pattern.compile("(rate|hz|freq|frequency|interval|period|dt)( (hz|[mun]?s))?");
    private static final Pattern NEVER_MEASURED = Pattern.compile(
            "(.* )?(seq|seqno|sequence|f ?cnt|lsn|scn|xid|txid|alias|data ?type|partition|qos|version|firmware|schema)( ?(no|num|number))?");
    /** A place in a log, or else a measurement such as a valve's position. */
    private static final Pattern POSITION =
            Pattern.compile("((log|binlog|wal|kafka|file|stream|sample) ?)(pos|position|offset|index)|offset");
    /** A message's number, or else a measurement such as a count of pulses. */
    private static final Pattern NUMBERING =
            Pattern.compile("(.* )?(index|idx|nr|num|count|counter|cnt|frame|packet|msg|message)");

    private static final int MOST_RATES = 8;

    private final Columns columns;
    private final List<Column> sensor;
    private final boolean hasPackets;

    /** {@code sensor} has the columns that name each row's sensor. */
    public SignalFinder(Columns columns, List<Column> sensor) {
        this.columns = columns;
        this.sensor = sensor;
        hasPackets = columns.all().stream().anyMatch(Column::packets);
    }

    /** Whether the column states the sample rate, or the interval between samples. */
    public boolean statesRate(Column column) {
        return column.isNumeric()
                && !column.packets()
                && ((column.name().matches(STATED_RATE) && columns.distinct(List.of(column)) <= MOST_RATES)
                        || (hasPackets && column.name().matches(RATE_OF_A_PACKET)));
    }

    /** Why a column of numbers is no signal, or null if it is one. */
    public @Nullable String whyNoSignal(Column column) {
        ColumnName name = column.name();
        if (column.packets()) {
            return null;
        }
        if (statesRate(column)) {
            return "a stated rate";
        }
        if (!columns.isIntegral(column)) {
            return null;
        }
        if (name.isIdentifier() && columns.isWhole(column)) {
            return "an identifier";
        }
        if (name.matches(NUMBERING) && stepsBy(column, step -> step == 1)) {
            return "counts the rows";
        }
        boolean isPosition = name.matches(POSITION) && stepsBy(column, step -> step > 0);
        return isPosition || name.matches(NEVER_MEASURED)
                ? (columns.isCounter(column) ? "counts the rows" : "a sequence number, position or version")
                : null;
    }

    /** Whether nearly all steps are of this kind, from row to row or from each sensor's row to its next. */
    public boolean stepsBy(Column column, DoublePredicate kind) {
        double[] numbers = columns.numbers(column);
        return Stream.of(List.<Column>of(), sensor).anyMatch(parts -> {
            Map<String, Double> latest = new HashMap<>();
            double[] steps = IntStream.range(0, numbers.length)
                    .filter(row -> Double.isFinite(numbers[row]))
                    .mapToDouble(row -> numbers[row]
                            - Objects.requireNonNullElse(
                                    latest.put(ColumnRoles.nameIn(columns.rows().get(row), parts), numbers[row]),
                                    Double.NaN))
                    .filter(Double::isFinite)
                    .toArray();
            return steps.length > 0 && DoubleStream.of(steps).filter(kind).count() >= 0.9 * steps.length;
        });
    }
}
