package io.tapline.recordings.time;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.columns.EpochUnits;
import io.tapline.recordings.table.Cells;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Infers the unit of a numeric time column. */
final class TimeUnitFinder {
    /**
     * A unit and the reason for it.
     *
     * @param unit the unit
     * @param reason for the user; empty when it is plain
     */
    record Choice(TimeUnit unit, String reason) {}

    private TimeUnitFinder() {}

    /** Whether this many days is a date from 1982 to 2064, as spreadsheets count. */
    static boolean isSpreadsheetDate(double days) {
        return days > 30_000 && days < 60_000;
    }

    static Choice infer(Column time, ColumnRoles roles, Columns columns, RecordingOptions options) {
        double middle = Quantiles.median(
                columns.rows().stream().mapToDouble(time::number).filter(Double::isFinite));
        boolean scaled = time.name().hasScaledUnit() || time.unit().hasScaledUnit();
        if (scaled && options.timeUnit() == null && EpochUnits.of(middle) == null) {
            throw new InvalidInputException("the time column " + time.quoted() + " may count in multiples of a unit;"
                    + " if so, give --time none and --rate, and if not, --time-unit");
        }
        TimeUnit stated =
                options.timeUnit() != null ? options.timeUnit() : time.name().timeUnit();
        stated = stated != null ? stated : time.unit().timeUnit();
        if (stated != null) {
            return new Choice(stated, "");
        }
        List<Double> steps = steps(time, roles, columns);
        TimeUnit byRate = options.rateHz() == null ? null : fitting(steps, options.rateHz());
        if (byRate != null) {
            return new Choice(byRate, ", which fits the rate");
        }
        TimeUnit epoch = EpochUnits.of(middle);
        if (epoch != null) {
            return new Choice(epoch, " since 1970");
        }
        if (isSpreadsheetDate(middle) && time.name().isDate()) {
            return new Choice(TimeUnit.DAYS, " since 1900");
        }
        checkSeconds(time, middle, usual(steps), options.rateHz());
        return new Choice(TimeUnit.SECONDS, " (assumed; --time-unit changes it)");
    }

    /** Refuses to assume seconds where something speaks against it. */
    private static void checkSeconds(Column time, double middle, double step, @Nullable Double rateHz) {
        String subject = "the time column " + time.quoted();
        if (isSpreadsheetDate(middle) && step <= 1) {
            throw new InvalidInputException(
                    subject + " could hold seconds or a spreadsheet's days; give --time-unit s or --time-unit d");
        }
        if (Math.abs(middle) > Long.MAX_VALUE / 1e9) {
            throw new InvalidInputException(subject + " has no unit, and " + Text.rounded(middle, 6)
                    + " is too large for seconds; give --time-unit ms, us or ns");
        }
        if (rateHz != null && step > 0) {
            throw new InvalidInputException(subject + " steps by " + Text.rounded(step, 4) + ", which fits "
                    + Units.hertz(rateHz) + " in no unit; give --time-unit, or --time none to count rows");
        }
    }

    /**
     * The unit in which the steps match the rate. It tries the median step, which suits stamps with gaps, then the mean
     * forward step for bursts, and then the mean step for disorder.
     */
    private static @Nullable TimeUnit fitting(List<Double> steps, double rateHz) {
        double forward = mean(steps.stream().filter(step -> step >= 0));
        for (double step : new double[] {usual(steps), forward, mean(steps.stream())}) {
            for (TimeUnit unit : EpochUnits.USUAL) {
                double periods = step * unit.toNanos(1) / 1e9 * rateHz;
                if (periods > 0.6 && periods < 1.6) {
                    return unit;
                }
            }
        }
        return null;
    }

    private static double mean(Stream<Double> steps) {
        return steps.mapToDouble(Double::doubleValue).average().orElse(0);
    }

    private static double usual(List<Double> steps) {
        return Quantiles.median(steps.stream().mapToDouble(Double::doubleValue).filter(step -> step > 0));
    }

    /** The steps from one sample of a sensor to its next. */
    private static List<Double> steps(Column time, ColumnRoles roles, Columns columns) {
        List<Double> steps = new ArrayList<>();
        Map<String, Cells> previous = new HashMap<>();
        for (Cells row : columns.rows()) {
            Cells before = previous.put(roles.sensorOf(row), row);
            if (before != null && Double.isFinite(time.number(row) - time.number(before))) {
                double[] packet = before.arrays().get(roles.signals().get(0).index());
                steps.add((time.number(row) - time.number(before)) / (packet == null ? 1 : packet.length));
            }
        }
        return steps;
    }
}
