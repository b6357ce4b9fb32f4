package io.tapline.formats.text;

import io.tapline.formats.BadRecordException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Converts a zone's wall-clock times to instants. When summer time ends, one hour occurs twice. A sensor is taken to be
 * in the second pass once its times have stepped back.
 */
final class LocalTimes {
    private static final long SECOND = 1_000_000_000L;

    /** A shorter step back is disorder, not the clocks being set back. */
    private static final long DISORDER = 60 * SECOND;

    /** A sensor's latest instant, and the last step forward that it took. */
    private record Latest(long nanos, long step) {}

    private final ZoneId zone;
    private final ZoneRules rules;

    /** Holds only the sensors seen in {@link #overlap} or in the hour before it. */
    private final Map<String, Latest> sensors = new HashMap<>();

    private @Nullable ZoneOffsetTransition overlap;

    LocalTimes(ZoneId zone) {
        this.zone = zone;
        rules = zone.getRules();
    }

    /** The instant at which a day begins, which it does even where the clocks skip midnight. */
    long startOf(LocalDate day) {
        return day.atStartOfDay(zone).toEpochSecond() * SECOND;
    }

    /** {@code wallNanos} is the wall-clock time, read as if it were UTC. */
    long instant(long wallNanos, String sensor, long arrivalMillis) throws BadRecordException {
        LocalDateTime wall = LocalDateTime.ofEpochSecond(Math.floorDiv(wallNanos, SECOND), 0, ZoneOffset.UTC);
        ZoneOffsetTransition now = rules.getTransition(wall);
        if (now != null && now.isGap()) {
            throw new BadRecordException("the time " + wall + " does not exist in " + zone
                    + "; for a clock that ignores summer time, give time-zone as an offset such as "
                    + now.getOffsetBefore());
        }
        long first = wallNanos - rules.getOffset(wall).getTotalSeconds() * SECOND;
        ZoneOffsetTransition near = now != null ? now : rules.getTransition(wall.plusHours(1));
        if (near == null || near.isGap()) {
            return first;
        }
        if (!near.equals(overlap)) {
            overlap = near;
            sensors.clear();
        }
        long repeated = -near.getDuration().toNanos();
        boolean arrivedInSecond = now != null
                && arrivalMillis >= 0
                && Math.abs(arrivalMillis * 1e6 - (double) (first + repeated)) < repeated / 2.0;
        Latest latest = sensors.getOrDefault(sensor, new Latest(arrivedInSecond ? first + repeated : first, 0));
        boolean again = first < latest.nanos - DISORDER || (first == latest.nanos && latest.step >= repeated);
        long instant = now != null && again ? first + repeated : first;
        sensors.put(sensor, new Latest(instant, instant > latest.nanos ? instant - latest.nanos : latest.step));
        return instant;
    }
}
