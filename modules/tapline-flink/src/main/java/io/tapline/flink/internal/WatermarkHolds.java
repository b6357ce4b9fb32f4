package io.tapline.flink.internal;

import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A multiset of the event times at which sensors hold back the watermark, for finding the earliest one. */
final class WatermarkHolds {
    private static final int RECENT = 251;

    private static final class Hold {
        final long millis;
        int sensors;

        Hold(long millis) {
            this.millis = millis;
        }
    }

    private final TreeMap<Long, Hold> byTime = new TreeMap<>();

    /**
     * A direct-mapped cache in front of the tree. Each batch moves a hold, and many sensors share the same few times.
     */
    private final @Nullable Hold[] recent = new Hold[RECENT];

    /** Adds {@code change}, which is 1 or -1, to the number of sensors that hold the watermark at this time. */
    void count(long millis, int change) {
        int slot = Math.floorMod(millis, RECENT);
        Hold hold = recent[slot];
        if (hold == null || hold.millis != millis || hold.sensors == 0) {
            hold = byTime.computeIfAbsent(millis, Hold::new);
            recent[slot] = hold;
        }
        hold.sensors += change;
        if (hold.sensors == 0) {
            byTime.remove(millis);
        }
    }

    long earliest() {
        return byTime.isEmpty() ? SensorStatus.NO_HOLD : byTime.firstKey();
    }
}
