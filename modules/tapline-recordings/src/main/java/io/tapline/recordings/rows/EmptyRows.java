package io.tapline.recordings.rows;

import io.tapline.recordings.Row;
import io.tapline.recordings.clock.ClockEstimate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Tells a missing sample from a row that only notes an event, and that would take a real sample's place. */
final class EmptyRows {
    /** How far ahead a sensor's next row is looked for. */
    static final int REACH = 1000;

    /** A missing sample is at least this far from its neighbours. In bursts, only the order tells, so all are kept. */
    private final double room;

    private final Map<String, long[]> latest = new HashMap<>();

    EmptyRows(ClockEstimate clock) {
        room = clock.kind() == ClockEstimate.Kind.UNEVEN ? 1 : clock.tolerance() == null ? 0.75e9 / clock.rateHz() : 0;
    }

    /** Takes each row in turn, with the rows that follow it. */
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
        return timeNanos != Long.MIN_VALUE && Math.abs(row.timeNanos() - timeNanos) < room;
    }
}
