package io.tapline.flink.internal.runtime;

import java.util.concurrent.locks.LockSupport;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.metrics.TimerGauge;
import org.apache.flink.runtime.metrics.groups.TaskIOMetricGroup;

/** Gives the pack operator access to its task's network buffers: to flush them, and to observe back-pressure. */
final class OutputBuffers {
    /** Shorter than the filter needs to work through one channel's buffers, so that it does not run out of input. */
    private static final long BACK_OFF_NANOS = 60_000;

    private final ResultPartitionWriter[] writers;
    private final TaskIOMetricGroup metrics;

    OutputBuffers(Environment task) {
        writers = task.getAllWriters();
        metrics = task.getMetricGroup().getIOMetricGroup();
    }

    /** Sends partly filled buffers now. Otherwise Flink's buffer timeout would add to the latency. */
    void flush() {
        for (ResultPartitionWriter writer : writers) {
            writer.flushAll();
        }
    }

    /**
     * Sleeps briefly if no buffer is free, and counts that as back-pressure. Otherwise the filter's thread would have
     * to wake this task for each buffer that it frees, which takes a sixth of its time.
     */
    void backOffIfFull() {
        for (ResultPartitionWriter writer : writers) {
            if (!writer.isAvailable()) {
                TimerGauge backPressure = metrics.getHardBackPressuredTimePerSecond();
                backPressure.markStart();
                LockSupport.parkNanos(BACK_OFF_NANOS);
                backPressure.markEnd();
                return;
            }
        }
    }

    /** The total time that the task has spent under back-pressure. */
    long blockedMillis() {
        return metrics.getAccumulatedBackPressuredTimeMs();
    }
}
