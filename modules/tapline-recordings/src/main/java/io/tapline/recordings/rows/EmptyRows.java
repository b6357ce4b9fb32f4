package io.tapline.recordings.rows;

import io.tapline.recordings.Row;
import io.tapline.recordings.clock.ClockEstimate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Decides what a row without values is. On the sampling grid it is a missing sample. Close to another row it only logs
 * an event, and must not displace the real sample.
 */
final class EmptyRows {
    /** How far ahead a sensor's next row is looked for. */
    static final int REACH = 1000;

    /**
     * The least distance of a missing sample from its neighbours, in nanoseconds. It is 0 for stamps in bursts, which
     * do not show a sample's position.
     */
    private final double leastDistance;

    private final Map<String, long[]> latest = new HashMap<>();

    EmptyRows(ClockEstimate clock) {
        leastDistance =
                clock.kind() == ClockEstimate.Kind.UNEVEN ? 1 : clock.tolerance() == null ? 0.75e9 / clock.rateHz() : 0;
    }

    /**
     * Whether the row counts as a sample. Call it for every row in order; {@code later} supplies the rows that follow.
     */
    boolean hasPlace(Row row, Supplier<Stream<Row>> later) {
        long[] before = latest.computeIfAbsent(row.sensor(), sensor -> new long[] {Long.MIN_VALUE});
        boolean crowded = row.isEmpty()
                && (isNear(row, before[0])
                        || later.get()
                                .limit(REACH)
                                .filter(next -> next.sensor().equals(row.sensor()))
                                .limit(1)
                                .anyMatch(next -> isNear(row, next.timeNanos())));
        before[0] = crowded ? before[0] : row.timeNanos();
        return !crowded;
    }

    private boolean isNear(Row row, long timeNanos) {
        return timeNanos != Long.MIN_VALUE && Math.abs(row.timeNanos() - timeNanos) < leastDistance;
    }
}
