package io.tapline.flink.internal;

/** Totals over a subtask's live sensors. */
public final class LiveSensorTotals {
    /** What the heap back end takes for a sensor's key, entry, status and timer. */
    private static final int BYTES_AROUND_A_SENSOR = 300;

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

    /** An estimate of what the state takes if it is on the heap. */
    public long heapBytes() {
        return storedBytes + waitingBytes + sensors * BYTES_AROUND_A_SENSOR;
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
