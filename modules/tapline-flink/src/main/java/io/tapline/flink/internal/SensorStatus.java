package io.tapline.flink.internal;

import io.tapline.signal.internal.LiveStream;

/**
 * What the operator must know about a sensor without deserializing its stream.
 *
 * @param lastInputAt when its latest batch arrived, by the {@link IdleTimeoutClock}
 * @param holdMillis the event time of its earliest pending output, which the watermark must stay behind; or
 *     {@link #NO_HOLD}
 * @param waitingSamples the number of its samples that are neither emitted nor rejected yet
 * @param waitingRecords the number of the user's own records that have yet to be emitted
 * @param waitingBytes the estimated size of those records
 */
public record SensorStatus(
        long lastInputAt, long holdMillis, int waitingSamples, int waitingRecords, long waitingBytes) {
    public static final long NO_HOLD = Long.MAX_VALUE;

    static SensorStatus of(LiveStream stream, long lastInputAt, boolean mayHold) {
        long earliest = stream.earliestWaiting();
        boolean holds = mayHold && earliest != Long.MAX_VALUE;
        return new SensorStatus(
                lastInputAt,
                holds ? TaplineTypes.eventTime(earliest) : NO_HOLD,
                stream.waitingSamples(),
                stream.waitingRecords(),
                stream.waitingBytes());
    }

    boolean holds() {
        return holdMillis != NO_HOLD;
    }
}
