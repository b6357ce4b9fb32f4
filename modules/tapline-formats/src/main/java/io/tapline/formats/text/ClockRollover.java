package io.tapline.formats.text;

import org.jspecify.annotations.Nullable;

/** Counts the turns of a clock with no date, so that its time carries on past midnight, or past the hour. */
final class ClockRollover {
    private record Reading(long clock, long passed) {}

    private Reading last = new Reading(0, 0);
    private boolean steady;

    /** Where a steady clock stood, if the last reading jumped away from it. */
    private @Nullable Reading beforeJump;

    /** The time since the first turn began. Both arguments and the result are in nanoseconds. */
    long unwrap(long clock, long turn) {
        long near = turn / 24;
        boolean jumps = Math.abs(clock - last.clock) >= near;
        long passed = last.passed;
        if (jumps && beforeJump != null && Math.abs(clock - beforeJump.clock) < near) {
            // The last reading was a stray, and counts for nothing.
            passed = beforeJump.passed;
        } else if (last.clock <= turn && last.clock - clock > turn / 2) {
            passed += turn;
        } else if (passed > 0 && clock < turn && clock - last.clock > turn - near) {
            // A late row from just before midnight.
            passed -= turn;
        }
        beforeJump = steady && jumps ? last : null;
        steady = !jumps;
        last = new Reading(clock, passed);
        return passed + clock;
    }
}
