package io.tapline.flink.internal;

import io.tapline.text.Text;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ReadableConfig;

/** The most live sensors that one subtask keeps, and bytes of them, so that names which never repeat cannot fill the heap. */
public record SensorLimit(long sensors, long storedBytes) {
    public static final ConfigOption<Long> OPTION =
            ConfigOptions.key("tapline.max-sensors").longType().noDefaultValue();

    /** About twice what a sensor with one sample takes, and less than one with a filter's history. */
    private static final int BYTES_ON_THE_HEAP = 1024;

    /** With the state on disk, the heap has only a sensor's hold on the watermark. */
    private static final int BYTES_BESIDE_THE_DISK = 128;

    public static SensorLimit of(ReadableConfig job, long heapBytes, boolean stateIsOnDisk) {
        SensorLimit byHeap = stateIsOnDisk
                ? new SensorLimit(heapBytes / BYTES_BESIDE_THE_DISK, Long.MAX_VALUE)
                : new SensorLimit(heapBytes / BYTES_ON_THE_HEAP, heapBytes / 2);
        return job.getOptional(OPTION)
                .map(sensors -> new SensorLimit(sensors, Long.MAX_VALUE))
                .orElse(byHeap);
    }

    boolean isReached(LiveSensorTotals totals) {
        return totals.sensors() >= sensors || totals.storedBytes() + totals.waitingBytes() >= storedBytes;
    }

    /** From half the limit on, a crowded heap counts as the limit itself, so that new names cannot fill it. */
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
