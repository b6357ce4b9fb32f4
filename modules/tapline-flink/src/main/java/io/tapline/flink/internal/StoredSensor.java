package io.tapline.flink.internal;

/**
 * The value in a sensor's keyed state: its status and its serialized stream. The bytes are never changed, so an
 * asynchronous snapshot of heap state cannot race with the operator.
 */
public record StoredSensor(SensorStatus status, byte[] stream) {
    public StoredSensor withLastInputAt(long time) {
        return new StoredSensor(
                new SensorStatus(
                        time,
                        status.holdMillis(),
                        status.waitingSamples(),
                        status.waitingRecords(),
                        status.waitingBytes()),
                stream);
    }
}
