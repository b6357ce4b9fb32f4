package io.tapline.flink.internal;

import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import java.util.Arrays;

/**
 * The clock by which silence is measured. It runs only while all packers pay {@link ListeningTime}, so trouble at any of them
 * stops it. It starts at the wall clock and falls behind it, so it never goes back across a restore.
 */
public final class ListeningClock {
    private static final int TICKS_PER_TIMEOUT = 20;
    private static final long SHORTEST_TICK_MILLIS = 20;
    private static final long LONGEST_TICK_MILLIS = 5000;

    /** A packer cannot save up more ticks than this while it waits for another. */
    private static final int MOST_TICKS_AHEAD = 3;

    private final long tickMillis;
    private long now;

    /** Per packer: the time that it has listened beyond {@link #now}. */
    private long[] ahead = {};

    public ListeningClock(long startMillis, long tickMillis) {
        this.now = startMillis;
        this.tickMillis = tickMillis;
    }

    /** The time between heartbeats. */
    public static long tickMillis(RuleLookup rules) {
        long tick = rules.shortest(Rule::idleTimeout).toMillis() / TICKS_PER_TIMEOUT;
        return Math.max(SHORTEST_TICK_MILLIS, Math.min(tick, LONGEST_TICK_MILLIS));
    }

    public void hear(Heartbeat beat) {
        if (ahead.length != beat.packers()) {
            ahead = new long[beat.packers()];
        }
        long most = MOST_TICKS_AHEAD * tickMillis;
        ahead[beat.packer()] = beat.listenedMillis() == Heartbeat.FINISHED
                ? Heartbeat.FINISHED
                : Math.min(Math.min(ahead[beat.packer()], most) + beat.listenedMillis(), most);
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
