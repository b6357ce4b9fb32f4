package io.tapline.flink.internal;

import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How many sensors hold the watermark at each time. */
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

    /** Each batch moves a hold, and the sensors of a fleet share their times. */
    private final @Nullable Hold[] recent = new Hold[RECENT];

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
