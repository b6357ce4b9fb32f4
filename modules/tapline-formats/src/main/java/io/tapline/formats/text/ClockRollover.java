package io.tapline.formats.text;

import org.jspecify.annotations.Nullable;

/**
 * Counts how often a time without a date has wrapped around, so that time keeps rising past midnight. A stopwatch time
 * such as 59:58.7 wraps each hour.
 */
final class ClockRollover {
    private record Position(long clock, long passed) {}

    private Position last = new Position(0, 0);
    private boolean steady;

    /** The reading before the last, if the last one jumped. If the next one returns here, the jump was an outlier. */
    private @Nullable Position beforeJump;

    /**
     * The time since the first period began. The clock wraps after each {@code period}. All values are in nanoseconds.
     */
    long unwrap(long clock, long period) {
        long near = period / 24;
        boolean jumps = Math.abs(clock - last.clock) >= near;
        long passed = last.passed;
        if (jumps && beforeJump != null && Math.abs(clock - beforeJump.clock) < near) {
            // The last reading was an outlier, so any rollover that it caused is undone.
            passed = beforeJump.passed;
        } else if (last.clock <= period && last.clock - clock > period / 2) {
            passed += period;
        } else if (passed > 0 && clock < period && clock - last.clock > period - near) {
            // This is a late row from just before midnight.
            passed -= period;
        }
        beforeJump = steady && jumps ? last : null;
        steady = !jumps;
        last = new Position(clock, passed);
        return passed + clock;
    }
}
