package io.tapline.sql.internal;

import io.tapline.convolve.internal.Kernels;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.SimpleCounter;

/** A subtask's metrics, with the same names as in a DataStream job. They are read on demand, at no cost per row. */
final class FunctionMetrics {
    final SampleCounts counts = new SampleCounts();

    private long sensors;
    private long records;
    private long bytes;

    FunctionMetrics(MetricGroup operator) {
        MetricGroup group = operator.addGroup("tapline");
        registerCounter(group, "samplesIn", counts::samplesIn);
        registerCounter(group, "samplesOut", counts::samplesOut);
        registerCounter(group, "fills", counts::fills);
        registerCounter(group, "segments", counts::segments);
        for (RejectReason reason : RejectReason.values()) {
            registerCounter(group.addGroup("reason", reason.word()), "rejects", () -> counts.rejects(reason));
        }
        group.gauge("liveSensors", () -> sensors);
        group.gauge("waitingRecords", () -> records);
        group.gauge("waitingBytes", () -> bytes);
        group.gauge("vectorBits", Kernels.best()::vectorBits);
    }

    private static void registerCounter(MetricGroup group, String name, LongSupplier total) {
        group.counter(name, new SimpleCounter() {
            @Override
            public long getCount() {
                return total.getAsLong();
            }
        });
    }

    /** Replaces the sensor's contribution to the gauges with its current one. */
    void update(OpenSensor sensor) {
        remove(sensor);
        markCounted(sensor);
        add(sensor, 1);
    }

    /**
     * Notes what the sensor contributes, without adding it. This is for one that was read from state and is still
     * counted.
     */
    void markCounted(OpenSensor sensor) {
        sensor.countedSensors = 1;
        sensor.countedRecords = sensor.waitingRecords();
        sensor.countedBytes = sensor.waitingBytes();
    }

    void remove(OpenSensor sensor) {
        add(sensor, -1);
    }

    private void add(OpenSensor sensor, long sign) {
        sensors += sign * sensor.countedSensors;
        records += sign * sensor.countedRecords;
        bytes += sign * sensor.countedBytes;
    }
}
