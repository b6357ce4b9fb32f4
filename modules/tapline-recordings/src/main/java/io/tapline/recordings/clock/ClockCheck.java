package io.tapline.recordings.clock;

import io.tapline.recordings.Row;
import io.tapline.text.Units;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Holds one sensor's stamps against a rate. Gaps, strays and disorder are the stream's business; this finds a clock
 * that has changed its pace for good, or has none.
 */
public final class ClockCheck {
    static final String FROM_LINE = "from line ";

    /** A pace within this share of the period counts as the same. */
    private static final double SLACK = 0.1;

    /** How many periods must be gained or lost, or how many steps must fit no grid, before that is believed. */
    private static final int EVIDENCE = 12;

    private static final double LONGEST_STALL_NANOS = 60e9;

    private final double period;
    private final double tolerance;
    private final double longestFilled;

    /** Whether stamps only tell the order of the samples, as in bursts. */
    private final boolean loose;

    private final Excess faster = new Excess();
    private final Excess slower = new Excess();
    private final Excess offGrid = new Excess();
    private final Excess whole = new Excess();
    private @Nullable Row last;
    private double longest;

    /** A cumulative sum that starts afresh whenever it falls to zero, with the steps since then. */
    private static final class Excess {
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

    /** A null tolerance is half a period. Gaps of up to {@code fillable} samples may recur without end. */
    public ClockCheck(double rateHz, @Nullable Duration tolerance, long fillable) {
        period = 1e9 / rateHz;
        this.tolerance = Math.max(period / 2, tolerance == null ? 0 : (double) tolerance.toNanos());
        longestFilled = (fillable + 1.5) * period;
        loose = this.tolerance > period / 2;
    }

    /** Takes the sensor's next row. The result is the uneven clock that the rows have turned out to have, or null. */
    public @Nullable ClockEstimate add(Row row) {
        Row before = last;
        last = row;
        if (before == null || (!loose && RowIntervals.isCopy(before, row))) {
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
        double limit = EVIDENCE * period * before.samples() + (loose ? 3 * tolerance : 0);
        if (faster.sum > limit || slower.sum > limit) {
            Excess change = faster.sum > limit ? faster : slower;
            double pace = change.nanos / change.samples;
            return ClockEstimate.uneven(
                    pace > 0 ? Math.min(pace, period) : period,
                    longest,
                    FROM_LINE + change.line + " the stamps step by " + Units.seconds(pace / 1e9) + ", not "
                            + Units.seconds(period / 1e9));
        }
        return offGrid.sum > EVIDENCE ? withoutPeriod(offGrid) : null;
    }

    /** The same at the end of the rows, which may have been too few for {@link #add} to tell. */
    public @Nullable ClockEstimate finish() {
        return offGrid.sum > Math.max(3, whole.samples / 4.0) ? withoutPeriod(whole) : null;
    }

    private void weigh(double step, Row before, Row row) {
        double expected = period * before.samples();
        boolean gap = step > expected + tolerance;
        if (gap) {
            // A receiver that has stalled delivers its buffer at once.
            faster.sum = loose ? -Math.min(step, LONGEST_STALL_NANOS) : 0;
        } else {
            faster.add((1 - SLACK) * expected - step, before, row);
        }
        double lost = Math.min(step, 1.5 * expected + (loose ? tolerance : 0)) - (1 + SLACK) * expected;
        boolean inTime = gap ? step <= longestFilled : !loose && lost <= 0;
        slower.add(inTime ? -slower.sum : lost, before, row);
        boolean misfit = !loose && before.samples() == 1 && (gap || step < period / 2) && fitsNoGrid(step, period);
        offGrid.add(misfit ? 1 : -SLACK, before, row);
        whole.add(1, before, row);
    }

    /** Whether a step is far from all multiples of the period. A long gap ends at any phase, and tells nothing. */
    static boolean fitsNoGrid(double step, double period) {
        double periods = step / period;
        return step > 0 && periods < 10 && Math.abs(periods - Math.max(1, Math.rint(periods))) > 0.3;
    }

    private ClockEstimate withoutPeriod(Excess since) {
        return ClockEstimate.uneven(
                since.nanos / since.samples,
                longest,
                FROM_LINE + since.line + " the stamps do not keep to steps of " + Units.seconds(period / 1e9));
    }
}
