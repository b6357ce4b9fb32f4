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
    private record Place(long stamp, double elapsed) {}

    private final double speed;
    private final double longestPause;
    private final Map<String, Place> places = new HashMap<>();
    private @Nullable Place previous;
    private double furthest;

    /** A {@code speed} of 1 is the recording's own; a rate that is not known is 0. */
    ReplaySchedule(double speed, double rateHz) {
        this.speed = speed;
        longestPause = rateHz > 0
                ? Math.max(LEAST_LONGEST_PAUSE_NANOS, LONGEST_PAUSE_PERIODS * 1e9 / rateHz)
                : Double.POSITIVE_INFINITY;
    }

    /** Gaps of days and clocks that jump would stall a replay, so a pause is capped, and a step back takes no time. */
    Duration due(String sensor, long timeNanos) {
        Place place = places.computeIfAbsent(sensor, name -> enter(timeNanos));
        double step = (double) (timeNanos - place.stamp);
        if (Math.abs(step) > longestPause) {
            place = new Place(timeNanos, Math.max(furthest, place.elapsed + (step > 0 ? longestPause : 0)));
        } else if (step > 0) {
            place = new Place(timeNanos, place.elapsed + step);
        }
        places.put(sensor, place);
        previous = place;
        furthest = Math.max(furthest, place.elapsed);
        return Duration.ofNanos((long) (place.elapsed / speed));
    }

    /** A new sensor keeps its distance from the row before, if their clocks seem to agree. */
    private Place enter(long timeNanos) {
        return previous != null && Math.abs((double) (timeNanos - previous.stamp)) <= longestPause
                ? new Place(timeNanos, previous.elapsed + (double) (timeNanos - previous.stamp))
                : new Place(timeNanos, furthest);
    }
}
