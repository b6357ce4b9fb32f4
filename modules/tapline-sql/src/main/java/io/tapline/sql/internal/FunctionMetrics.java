package io.tapline.sql.internal;

import io.tapline.convolve.internal.Kernels;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.SimpleCounter;

/** A subtask's metrics, under the names that they have in a job. They are read on demand, and cost a row nothing. */
final class FunctionMetrics {
    final SampleCounts counts = new SampleCounts();

    private long sensors;
    private long records;
    private long bytes;

    FunctionMetrics(MetricGroup operator) {
        MetricGroup group = operator.addGroup("tapline");
        show(group, "samplesIn", counts::samplesIn);
        show(group, "samplesOut", counts::samplesOut);
        show(group, "fills", counts::fills);
        show(group, "segments", counts::segments);
        for (RejectReason reason : RejectReason.values()) {
            show(group.addGroup("reason", reason.word()), "rejects", () -> counts.rejects(reason));
        }
        group.gauge("liveSensors", () -> sensors);
        group.gauge("waitingRecords", () -> records);
        group.gauge("waitingBytes", () -> bytes);
        group.gauge("vectorBits", Kernels.best()::vectorBits);
    }

    private static void show(MetricGroup group, String name, LongSupplier total) {
        group.counter(name, new SimpleCounter() {
            @Override
            public long getCount() {
                return total.getAsLong();
            }
        });
    }

    /** Brings the sensor's part up to date. */
    void count(OpenSensor sensor) {
        discount(sensor);
        adopt(sensor);
        add(sensor, 1);
    }

    /** For a sensor that has been read back from state, and is still in the totals. */
    void adopt(OpenSensor sensor) {
        sensor.countedSensors = 1;
        sensor.countedRecords = sensor.waitingRecords();
        sensor.countedBytes = sensor.waitingBytes();
    }

    void discount(OpenSensor sensor) {
        add(sensor, -1);
    }

    private void add(OpenSensor sensor, long sign) {
        sensors += sign * sensor.countedSensors;
        records += sign * sensor.countedRecords;
        bytes += sign * sensor.countedBytes;
    }
}
