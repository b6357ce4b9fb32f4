package io.tapline.recordings.clock;

import io.tapline.recordings.Row;
import io.tapline.text.Units;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Checks one sensor's stamps against a rate. It finds a clock whose rate has changed for good, or that has no steady
 * rate. Single gaps, outliers and disorder are ignored, because the filter handles them.
 */
public final class ClockCheck {
    static final String FROM_LINE = "from line ";

    /** A step that differs from the period by less than this fraction counts as equal to it. */
    private static final double SLACK = 0.1;

    /** A change is reported once this many periods were gained or lost, or this many steps were off the grid. */
    private static final int EVIDENCE = 12;

    private static final double LONGEST_STALL_NANOS = 60e9;

    private final double period;
    private final double tolerance;
    private final double longestFilled;

    /** Whether stamps only tell the order of the samples, as in bursts. */
    private final boolean inBursts;

    private final Cusum faster = new Cusum();
    private final Cusum slower = new Cusum();
    private final Cusum offGrid = new Cusum();
    private final Cusum whole = new Cusum();
    private @Nullable Row last;
    private double longest;

    /**
     * A CUSUM statistic: a sum that restarts whenever it falls to zero. It also counts the time and samples since then.
     */
    private static final class Cusum {
        private double sum;
        private long line;
        private double nanos;
        private long samples;

        void add(double amount, Row from, Row to) {
            if (sum <= 0) {
                line = to.line();
                nanos = 0;
                samples = 0;
            }
            sum = Math.max(sum + amount, Math.min(sum, 0));
            nanos += RowIntervals.between(from, to);
            samples += from.samples();
        }
    }

    /** A null tolerance means half a period. Gaps of up to {@code fillable} samples never count as a slower clock. */
    public ClockCheck(double rateHz, @Nullable Duration tolerance, long fillable) {
        period = 1e9 / rateHz;
        this.tolerance = Math.max(period / 2, tolerance == null ? 0 : (double) tolerance.toNanos());
        longestFilled = (fillable + 1.5) * period;
        inBursts = this.tolerance > period / 2;
    }

    /** Takes the sensor's next row. Returns an estimate of the clock once it has proved uneven, and null until then. */
    public @Nullable ClockEstimate add(Row row) {
        Row before = last;
        last = row;
        if (before == null || (!inBursts && RowIntervals.isCopy(before, row))) {
            return null;
        }
        double step = RowIntervals.between(before, row);
        if (step < 0) {
            faster.sum = 0;
            slower.sum = 0;
            return null;
        }
        longest = Math.max(longest, step);
        weigh(step, before, row);
        double limit = EVIDENCE * period * before.samples() + (inBursts ? 3 * tolerance : 0);
        if (faster.sum > limit || slower.sum > limit) {
            Cusum change = faster.sum > limit ? faster : slower;
            double pace = change.nanos / change.samples;
            return ClockEstimate.uneven(
                    pace > 0 ? Math.min(pace, period) : period,
                    longest,
                    FROM_LINE + change.line + " the stamps step by " + Units.seconds(pace / 1e9) + ", not "
                            + Units.seconds(period / 1e9));
        }
        return offGrid.sum > EVIDENCE ? withoutPeriod(offGrid) : null;
    }

    /** Gives the verdict at the end of the file, which may have had too few rows for {@link #add} to give one. */
    public @Nullable ClockEstimate finish() {
        return offGrid.sum > Math.max(3, whole.samples / 4.0) ? withoutPeriod(whole) : null;
    }

    private void weigh(double step, Row before, Row row) {
        double expected = period * before.samples();
        boolean gap = step > expected + tolerance;
        if (gap) {
            // A receiver that has stalled delivers its buffer at once.
            faster.sum = inBursts ? -Math.min(step, LONGEST_STALL_NANOS) : 0;
        } else {
            faster.add((1 - SLACK) * expected - step, before, row);
        }
        double lost = Math.min(step, 1.5 * expected + (inBursts ? tolerance : 0)) - (1 + SLACK) * expected;
        boolean inTime = gap ? step <= longestFilled : !inBursts && lost <= 0;
        slower.add(inTime ? -slower.sum : lost, before, row);
        boolean misfit = !inBursts && before.samples() == 1 && (gap || step < period / 2) && fitsNoGrid(step, period);
        offGrid.add(misfit ? 1 : -SLACK, before, row);
        whole.add(1, before, row);
    }

    /** Whether a step is far from all multiples of the period. A long gap ends at any phase, and tells nothing. */
    static boolean fitsNoGrid(double step, double period) {
        double periods = step / period;
        return step > 0 && periods < 10 && Math.abs(periods - Math.max(1, Math.rint(periods))) > 0.3;
    }

    private ClockEstimate withoutPeriod(Cusum since) {
        return ClockEstimate.uneven(
                since.nanos / since.samples,
                longest,
                FROM_LINE + since.line + " the stamps do not keep to steps of " + Units.seconds(period / 1e9));
    }
}
