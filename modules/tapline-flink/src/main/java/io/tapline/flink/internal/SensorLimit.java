package io.tapline.flink.internal;

import io.tapline.text.Text;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ReadableConfig;

/**
 * The most sensors that one subtask keeps state for, and the most bytes of that state. It keeps the heap from filling
 * up when sensor names never repeat, as when a message id is mistaken for the sensor.
 */
public record SensorLimit(long sensors, long storedBytes) {
    public static final ConfigOption<Long> OPTION =
            ConfigOptions.key("tapline.max-sensors").longType().noDefaultValue();

    /**
     * The heap allowed per sensor: about twice what one with a single sample takes, and less than a filter's history.
     */
    private static final int BYTES_PER_SENSOR_ON_HEAP = 1024;

    /** The heap allowed per sensor when state is on disk, and only its hold on the watermark stays in memory. */
    private static final int BYTES_PER_SENSOR_ON_DISK = 128;

    /** The limit that {@link #OPTION} sets, or else a default that depends on the subtask's share of the heap. */
    public static SensorLimit of(ReadableConfig job, long heapBytes, boolean stateIsOnDisk) {
        SensorLimit byHeap = stateIsOnDisk
                ? new SensorLimit(heapBytes / BYTES_PER_SENSOR_ON_DISK, Long.MAX_VALUE)
                : new SensorLimit(heapBytes / BYTES_PER_SENSOR_ON_HEAP, heapBytes / 2);
        return job.getOptional(OPTION)
                .map(sensors -> new SensorLimit(sensors, Long.MAX_VALUE))
                .orElse(byHeap);
    }

    boolean isReached(LiveSensorTotals totals) {
        return totals.sensors() >= sensors || totals.storedBytes() + totals.waitingBytes() >= storedBytes;
    }

    /** From half of the limit on, new sensors are also refused if the heap is nearly full. */
    boolean isHalfReached(LiveSensorTotals totals) {
        return totals.sensors() >= sensors / 2 || totals.storedBytes() + totals.waitingBytes() >= storedBytes / 2;
    }

    String cause(LiveSensorTotals totals) {
        return "a subtask has reached its limit of " + Text.count(totals.sensors())
                + " live sensors, and gives no filter to new"
                + " ones. Check that the field taken for the sensor is no id of the message; for so large a fleet, add"
                + " heap or parallelism, or set the Flink option " + OPTION.key();
    }
}
