package io.tapline.signal.internal.time;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The multiples of a period since 1970, which are called ticks and are numbered. Grids and resamplers put their
 * outputs on them, so that all sensors share their timestamps.
 *
 * <p>A double cannot hold nanoseconds since 1970. So a tick's timestamp is given as an exact {@code origin} and an
 * {@code offset} in periods, and both depend on its number alone.
 */
public final class EpochGrid {
    /** A power of two, so that origin and offset never both round a half. */
    private static final long TICKS_PER_ORIGIN = 1 << 16;

    private final double period;
    private final boolean whole;

    /** The rate is {@code ticks} in {@code nanos}. */
    private final BigDecimal ticks;

    private final BigDecimal nanos;
    private long cachedTick;
    private long cachedOrigin;

    public EpochGrid(double period) {
        this.period = period;
        whole = period == Math.rint(period);
        long[] rate = whole ? new long[] {1, 1} : simplestFraction(1e9 / period);
        ticks = BigDecimal.valueOf(rate[0]);
        nanos = whole ? new BigDecimal(period) : BigDecimal.valueOf(rate[1]).movePointRight(9);
    }

    /** By continued fractions, so that 997.123 and 3/7 are what their user wrote. */
    private static long[] simplestFraction(double value) {
        long[] before = {1, 0};
        long[] best = {(long) value, 1};
        double rest = value - Math.floor(value);
        while (rest > 0
                && best[1] < 1e17 * rest
                && Math.abs((double) best[0] / best[1] - value) > 4 * Math.ulp(value)) {
            long term = (long) (1 / rest);
            rest = 1 / rest - term;
            long[] next = {term * best[0] + before[0], term * best[1] + before[1]};
            before = best;
            best = next;
        }
        return best;
    }

    public double period() {
        return period;
    }

    public long stamp(long tick) {
        return TimeRules.stamp(origin(tick), offset(tick), period);
    }

    public long origin(long tick) {
        if (whole && Math.abs(tick * period) < 9e18) {
            return tick * (long) period;
        }
        long first = tick - offset(tick);
        if (first != cachedTick) {
            cachedTick = first;
            cachedOrigin = nanos.multiply(BigDecimal.valueOf(first))
                    .divide(ticks, 0, RoundingMode.HALF_UP)
                    .min(BigDecimal.valueOf(Long.MAX_VALUE))
                    .max(BigDecimal.valueOf(Long.MIN_VALUE))
                    .longValue();
        }
        return cachedOrigin;
    }

    public long offset(long tick) {
        return whole ? 0 : tick & (TICKS_PER_ORIGIN - 1);
    }

    /** How many ticks from this one on can be counted from its origin. */
    public int sharingOrigin(long tick) {
        return (int)
                (whole ? Math.max(1, Math.min(TICKS_PER_ORIGIN, 0x1p52 / period)) : TICKS_PER_ORIGIN - offset(tick));
    }

    /** The last tick at or before a stamp. */
    public long floor(long stamp) {
        if (whole) {
            return Math.floorDiv(stamp, (long) period);
        }
        long tick = (long) (stamp / period);
        tick += (long) Math.floor(TimeRules.between(stamp(tick), stamp) / period);
        // The estimate is off by at most one.
        return stamp(tick) > stamp ? tick - 1 : stamp(tick + 1) <= stamp ? tick + 1 : tick;
    }

    /** The first tick at or after a stamp. */
    public long ceiling(long stamp) {
        long tick = floor(stamp);
        return stamp(tick) < stamp ? tick + 1 : tick;
    }
}
