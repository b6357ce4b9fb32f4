package io.tapline.flink.internal;

import io.tapline.convolve.internal.Kernels;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** Publishes a filter subtask's counts as Flink metrics. Users depend on the names, so they must not change. */
public final class FilterMetrics {
    private static final String GROUP = "tapline";

    /** A Flink counter, and the running total that {@link #update} copies into it. */
    private record MirroredCounter(Counter counter, LongSupplier total) {}

    private final List<MirroredCounter> mirrors = new ArrayList<>();
    private final LiveSensorTotals totals;

    /** The gauges read these copies, because the totals leave a sensor out while it is being processed. */
    private long liveSensors;

    private long bufferedSamples;
    private long waitingRecords;
    private long waitingBytes;

    FilterMetrics(MetricGroup operator, SampleCounts counts, LiveSensorTotals totals) {
        this.totals = totals;
        MetricGroup group = operator.addGroup(GROUP);
        mirrors.add(new MirroredCounter(group.counter("samplesIn"), counts::samplesIn));
        mirrors.add(new MirroredCounter(group.counter("samplesOut"), counts::samplesOut));
        mirrors.add(new MirroredCounter(group.counter("fills"), counts::fills));
        mirrors.add(new MirroredCounter(group.counter("segments"), counts::segments));
        for (RejectReason reason : RejectReason.values()) {
            mirrors.add(new MirroredCounter(rejects(operator, reason), () -> counts.rejects(reason)));
        }
        group.gauge("liveSensors", () -> liveSensors);
        group.gauge("bufferedSamples", () -> bufferedSamples);
        group.gauge("waitingRecords", () -> waitingRecords);
        group.gauge("waitingBytes", () -> waitingBytes);
        group.gauge("vectorBits", Kernels.best()::vectorBits);
    }

    public static Counter rejects(MetricGroup operator, RejectReason reason) {
        return operator.addGroup(GROUP).addGroup("reason", reason.word()).counter("rejects");
    }

    /** A source's counter for the messages that were deleted before it could read them. */
    public static Counter missedMessages(MetricGroup operator) {
        return operator.addGroup(GROUP).counter("missedMessages");
    }

    /** The offset in the control topic of the rules in force, or -1 if they are from elsewhere. */
    public static void rulesOffset(MetricGroup operator, Gauge<Long> offset) {
        operator.addGroup(GROUP).gauge("rulesOffset", offset);
    }

    void update() {
        liveSensors = totals.sensors();
        bufferedSamples = totals.waitingSamples();
        waitingRecords = totals.waitingRecords();
        waitingBytes = totals.waitingBytes();
        for (MirroredCounter mirror : mirrors) {
            mirror.counter().inc(mirror.total().getAsLong() - mirror.counter().getCount());
        }
    }
}
