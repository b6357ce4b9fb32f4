package io.tapline.flink.internal.runtime;

import java.util.concurrent.locks.LockSupport;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.metrics.TimerGauge;
import org.apache.flink.runtime.metrics.groups.TaskIOMetricGroup;

/** The buffers that a packer's task sends through. */
final class OutputBuffers {
    /** Less than a filter needs for a channel's buffers, so that it never runs dry. */
    private static final long NAP_NANOS = 60_000;

    private final ResultPartitionWriter[] writers;
    private final TaskIOMetricGroup metrics;

    OutputBuffers(Environment task) {
        writers = task.getAllWriters();
        metrics = task.getMetricGroup().getIOMetricGroup();
    }

    /** A half-empty buffer would otherwise add Flink's buffer timeout to the wait. */
    void dispatch() {
        for (ResultPartitionWriter writer : writers) {
            writer.flushAll();
        }
    }

    /** Flink would have the filter wake this task for each free buffer, which takes a sixth of the filter's time. */
    void napIfFull() {
        for (ResultPartitionWriter writer : writers) {
            if (!writer.isAvailable()) {
                TimerGauge backPressure = metrics.getHardBackPressuredTimePerSecond();
                backPressure.markStart();
                LockSupport.parkNanos(NAP_NANOS);
                backPressure.markEnd();
                return;
            }
        }
    }

    /** All the time that the task has spent under back-pressure. */
    long blockedMillis() {
        return metrics.getAccumulatedBackPressuredTimeMs();
    }
}
