package io.tapline.flink.internal;

import io.tapline.signal.internal.LiveStream;

/**
 * What the operator must know of a sensor without opening its stream.
 *
 * @param heardAt when its latest batch came, by the {@link ListeningClock}
 * @param holdMillis the event time that the watermark must stay behind for it; {@link #NO_HOLD} if none
 * @param waitingSamples its samples that are neither emitted nor rejected yet
 * @param waitingRecords the user's own records that have yet to come out, which take {@code waitingBytes}
 */
public record SensorStatus(long heardAt, long holdMillis, int waitingSamples, int waitingRecords, long waitingBytes) {
    public static final long NO_HOLD = Long.MAX_VALUE;

    static SensorStatus of(LiveStream stream, long heardAt, boolean mayHold) {
        long earliest = stream.earliestWaiting();
        boolean holds = mayHold && earliest != Long.MAX_VALUE;
        return new SensorStatus(
                heardAt,
                holds ? TaplineTypes.eventTime(earliest) : NO_HOLD,
                stream.waitingSamples(),
                stream.waitingRecords(),
                stream.waitingBytes());
    }

    boolean holds() {
        return holdMillis != NO_HOLD;
    }
}
