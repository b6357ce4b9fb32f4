package io.tapline.flink.internal;

import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.signal.internal.rules.RuleLookup;
import java.util.Arrays;

/**
 * The clock against which a filter subtask measures each sensor's idle-timeout.
 *
 * <p>Processing time would not do. It keeps running during an outage or under back-pressure, so sensors would time out
 * although their data is only delayed. Instead, each packer sends a {@link Heartbeat} behind its data once per
 * <i>tick</i>, with the time for which its input was working (see {@link InputUptimeMeter}). This clock advances only
 * by time that all packers have reported, so a stall at any of them stops it.
 *
 * <p>It starts at the wall-clock time and can only fall behind it, so it never goes backwards across a restore.
 */
public final class IdleTimeoutClock {
    private static final int TICKS_PER_TIMEOUT = 20;
    private static final long SHORTEST_TICK_MILLIS = 20;
    private static final long LONGEST_TICK_MILLIS = 5000;

    /** While the clock waits for a stalled packer, the others are credited with at most this many ticks. */
    private static final int MAX_TICKS_AHEAD = 3;

    private final long tickMillis;
    private long now;

    /** For each packer, the uptime that it has reported and that has not been added to {@link #now} yet. */
    private long[] ahead = {};

    public IdleTimeoutClock(long startMillis, long tickMillis) {
        this.now = startMillis;
        this.tickMillis = tickMillis;
    }

    /** The length of a tick, which is the interval between heartbeats. */
    static long tickMillis(RuleLookup rules) {
        long tick = rules.shortest(rule -> rule.timeouts().get(0)).toMillis() / TICKS_PER_TIMEOUT;
        return Math.max(SHORTEST_TICK_MILLIS, Math.min(tick, LONGEST_TICK_MILLIS));
    }

    /** Credits one packer's uptime, and advances the clock as far as the slowest packer allows. */
    public void advance(Heartbeat beat) {
        if (ahead.length != beat.packers()) {
            ahead = new long[beat.packers()];
        }
        long most = MAX_TICKS_AHEAD * tickMillis;
        ahead[beat.packer()] = beat.uptimeMillis() == Heartbeat.FINISHED
                ? Heartbeat.FINISHED
                : Math.min(Math.min(ahead[beat.packer()], most) + beat.uptimeMillis(), most);
        long step = Arrays.stream(ahead).min().orElseThrow();
        if (step != Heartbeat.FINISHED) {
            now += step;
            Arrays.setAll(ahead, i -> ahead[i] == Heartbeat.FINISHED ? ahead[i] : ahead[i] - step);
        }
    }

    public long now() {
        return now;
    }
}
