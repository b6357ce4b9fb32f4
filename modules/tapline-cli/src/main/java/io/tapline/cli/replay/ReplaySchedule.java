package io.tapline.cli.replay;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** When each reading of a recording is due, counted from the first. */
final class ReplaySchedule {
    private static final int LONGEST_PAUSE_PERIODS = 20;
    private static final double LEAST_LONGEST_PAUSE_NANOS = 2e9;

    /** A sensor's latest stamp, and when that was due. Each sensor has its own, since their clocks may differ. */
    private record Position(long stamp, double elapsed) {}

    private final double speed;
    private final double longestPause;
    private final Map<String, Position> positions = new HashMap<>();
    private @Nullable Position previous;
    private double furthest;

    /** A {@code speed} of 1 is the recording's own; a rate that is not known is 0. */
    ReplaySchedule(double speed, double rateHz) {
        this.speed = speed;
        longestPause = rateHz > 0
                ? Math.max(LEAST_LONGEST_PAUSE_NANOS, LONGEST_PAUSE_PERIODS * 1e9 / rateHz)
                : Double.POSITIVE_INFINITY;
    }

    /**
     * Returns when a reading is due. Long gaps and clock jumps would stall a replay, so a pause is capped, and a step
     * back takes no time.
     */
    Duration due(String sensor, long timeNanos) {
        Position position = positions.computeIfAbsent(sensor, name -> enter(timeNanos));
        double step = (double) (timeNanos - position.stamp);
        if (Math.abs(step) > longestPause) {
            position = new Position(timeNanos, Math.max(furthest, position.elapsed + (step > 0 ? longestPause : 0)));
        } else if (step > 0) {
            position = new Position(timeNanos, position.elapsed + step);
        }
        positions.put(sensor, position);
        previous = position;
        furthest = Math.max(furthest, position.elapsed);
        return Duration.ofNanos((long) (position.elapsed / speed));
    }

    /** Places a new sensor relative to the previous row, if their clocks seem to agree. */
    private Position enter(long timeNanos) {
        return previous != null && Math.abs((double) (timeNanos - previous.stamp)) <= longestPause
                ? new Position(timeNanos, previous.elapsed + (double) (timeNanos - previous.stamp))
                : new Position(timeNanos, furthest);
    }
}
