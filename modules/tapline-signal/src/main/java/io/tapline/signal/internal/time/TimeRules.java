package io.tapline.signal.internal.time;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.OnRewind;
import java.util.concurrent.TimeUnit;

/**
 * A rule's limits on timestamps (tolerance, disorder and gaps), and the arithmetic on them. All is in nanoseconds, and
 * nothing overflows, whatever a broken clock sends.
 */
public final class TimeRules {
    private static final double MILLISECOND = 1e6;
    private static final double DAY = 86_400e9;

    private final double period;
    private final TimeUnit stampUnit;
    private final double tolerance;
    private final double maxDisorder;
    private final long maxFill;
    private final double longestFilledStep;
    private final boolean even;
    private final boolean restarts;

    /** From this many samples in a record on, a stamp's rounding to milliseconds is forgiven. */
    private final double roundedFromCount;

    /** {@code even} is false for a clock whose stamps are true instants. Without a rate, {@code period} is 0. */
    public TimeRules(double period, boolean even, StreamOptions options, TimeUnit stampUnit) {
        this.even = even;
        restarts = options.onRewind() == OnRewind.RESTART;
        this.period = period;
        this.stampUnit = stampUnit;
        // The factor keeps a tie inclusive when the period is not exact in binary.
        tolerance = options.tolerance().map(given -> (double) given.toNanos()).orElse(period / 2) * (1 + 1e-12);
        maxDisorder = (double) (hasRate() ? options.maxDisorder() : options.maxDisorderWithoutRate()).toNanos();
        double longestStep = options.maxFillDuration()
                .map(given -> (double) given.toNanos())
                .orElse(hasRate() ? (options.maxFill() + 1) * period : Double.POSITIVE_INFINITY);
        maxFill = hasRate() ? Math.max(0, (long) (longestStep / period * (1 + 1e-12)) - 1) : 0;
        longestFilledStep = even ? (maxFill + 1) * period + tolerance : Math.ceil(longestStep);
        if (options.tolerance().isPresent()) {
            roundedFromCount = Double.POSITIVE_INFINITY;
        } else {
            roundedFromCount = stampUnit == TimeUnit.MILLISECONDS ? 0 : Math.max(2, 2 * MILLISECOND / period);
        }
    }

    /** A rate such as 1/5min is not exact in binary, although its period is. No rate has the period 0. */
    public static double periodOf(double rateHz) {
        double period = rateHz == 0 ? 0 : 1e9 / rateHz;
        return Math.abs(period - Math.rint(period)) <= 4 * Math.ulp(period) ? Math.rint(period) : period;
    }

    public static double rateOf(double period) {
        return period == 0 ? 0 : 1e9 / period;
    }

    public static double between(long from, long to) {
        long difference = to - from;
        boolean overflows = ((to ^ from) & (to ^ difference)) < 0;
        return overflows ? (double) to - (double) from : (double) difference;
    }

    /** The stamp that lies {@code index} periods after {@code origin}. */
    public static long stamp(long origin, long index, double period) {
        double span = index * period;
        // Most periods are whole, and rounding is slow.
        long stamp = origin + ((double) (long) span == span ? (long) span : Math.round(span));
        return stamp < origin ? Long.MAX_VALUE : stamp;
    }

    public long stamp(long origin, long index) {
        return index == 0 ? origin : stamp(origin, index, period);
    }

    /** Whether this many periods are a whole number of nanoseconds, as are all fewer, and a double holds them. */
    public static boolean isExact(long periods, double period) {
        return (double) (long) period == period && periods * period <= 0x1p53;
    }

    /** The most periods that are {@link #isExact exact}. */
    public long exactPeriods() {
        return isExact(1, period) ? (1L << 53) / (long) period : 0;
    }

    /** How much later than one period after {@code previous} a record starts. */
    public double error(long previous, long time) {
        return between(previous, time) - period;
    }

    /** Whether a record with this error is the next; {@code count} is the size of the larger of the two records. */
    public boolean isNext(double error, int count) {
        double size = Math.abs(error);
        return size <= tolerance || (size < MILLISECOND && count >= roundedFromCount);
    }

    /** The nearest whole number of periods; a tie goes down. */
    public long periodsIn(double nanos) {
        return (long) Math.ceil(nanos / period - 0.5);
    }

    /** Whether two stamps are as close as disorder and a filled gap can explain. Without a rate, those within a day are. */
    public boolean areNear(long one, long other) {
        return Math.abs(between(one, other)) <= maxDisorder + (hasRate() ? longestFilledStep : DAY);
    }

    /** Whether both would put the same records in the same order. */
    public boolean ordersLike(TimeRules other) {
        return period == other.period
                && even == other.even
                && restarts == other.restarts
                && tolerance == other.tolerance
                && maxDisorder == other.maxDisorder
                && longestFilledStep == other.longestFilledStep;
    }

    /** Whether consecutive samples may carry the same stamp. */
    public boolean sharesStamps() {
        return even && isNext(-period, 1);
    }

    public boolean hasRate() {
        return period > 0;
    }

    public boolean isEven() {
        return even;
    }

    /** Whether a clock that is set back starts a new segment. */
    public boolean restarts() {
        return restarts;
    }

    /** The most missing samples that are filled in. */
    public long maxFill() {
        return maxFill;
    }

    public double period() {
        return period;
    }

    public TimeUnit stampUnit() {
        return stampUnit;
    }

    public double tolerance() {
        return tolerance;
    }

    public double maxDisorder() {
        return maxDisorder;
    }

    public double longestFilledStep() {
        return longestFilledStep;
    }
}
