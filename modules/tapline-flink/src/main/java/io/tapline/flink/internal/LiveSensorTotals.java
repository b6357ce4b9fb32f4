package io.tapline.flink.internal;

/**
 * Running totals over all the sensors for which a subtask has state. They feed the metrics, the {@link SensorLimit},
 * the heap guard and the output watermark.
 */
public final class LiveSensorTotals {
    /** The heap back end's overhead for one sensor: its key, map entry, status and timer. */
    private static final int OVERHEAD_BYTES_PER_SENSOR = 300;

    private final WatermarkHolds holds = new WatermarkHolds();

    private long sensors;
    private long waitingSamples;
    private long waitingRecords;
    private long waitingBytes;
    private long storedBytes;

    void add(SensorStatus sensor) {
        count(sensor, 1);
    }

    void remove(SensorStatus sensor) {
        count(sensor, -1);
    }

    private void count(SensorStatus sensor, int sign) {
        sensors += sign;
        waitingSamples += (long) sign * sensor.waitingSamples();
        waitingRecords += (long) sign * sensor.waitingRecords();
        waitingBytes += sign * sensor.waitingBytes();
        if (sensor.holds()) {
            holds.count(sensor.holdMillis(), sign);
        }
    }

    /** The earliest event time at which any sensor holds back the watermark, or {@link SensorStatus#NO_HOLD}. */
    public long earliestHold() {
        return holds.earliest();
    }

    public long sensors() {
        return sensors;
    }

    void addStored(long bytes) {
        storedBytes += bytes;
    }

    long storedBytes() {
        return storedBytes;
    }

    /** Estimates the size of the state, for a back end that keeps it on the heap. */
    public long heapBytes() {
        return storedBytes + waitingBytes + sensors * OVERHEAD_BYTES_PER_SENSOR;
    }

    long waitingSamples() {
        return waitingSamples;
    }

    public long waitingRecords() {
        return waitingRecords;
    }

    long waitingBytes() {
        return waitingBytes;
    }
}
