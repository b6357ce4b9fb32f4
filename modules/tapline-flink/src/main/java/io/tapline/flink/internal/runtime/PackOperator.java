package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.FlushSchedule;
import io.tapline.flink.internal.InputUptimeMeter;
import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * The operator before the shuffle, chained to the input. It has three duties:
 *
 * <ul>
 *   <li>It adds each record to the {@link Packer}, and flushes that by the {@link FlushSchedule} and before each
 *       checkpoint barrier.
 *   <li>It sends a {@link Heartbeat} once per tick, by which the filter measures idle-timeout.
 *   <li>It delays watermarks and heartbeats until the samples that arrived before them have been sent.
 * </ul>
 */
public final class PackOperator<T, K extends Packer> extends AbstractStreamOperator<ShuffleRecord>
        implements OneInputStreamOperator<T, ShuffleRecord>, Packer.Output {
    private static final long serialVersionUID = 1L;

    private final Packer.Extractor<? super T, K> extractor;
    private final Packer.Factory<K> packerFactory;

    /** For how long records are gathered before they are sent. At 0, each is sent at once. */
    private final long gatherMillis;

    /** The interval between heartbeats. */
    private final long tickMillis;

    private final int keyGroups;

    private transient K packer;
    private transient Map<RejectReason, Counter> rejectCounters;
    private transient String[] heartbeatKeys;
    private transient PendingMarker<Watermark> watermarks;
    private transient PendingMarker<Long> heartbeats;
    private transient FlushSchedule schedule;
    private transient int samplesAfterFlush;
    private transient long flushIsDueAt;
    private transient boolean flushIsScheduled;
    private transient boolean hasSent;
    private transient InputUptimeMeter uptime;
    private transient OutputBuffers buffers;

    public PackOperator(
            Packer.Extractor<? super T, K> extractor,
            Packer.Factory<K> packerFactory,
            long gatherMillis,
            long tickMillis,
            int keyGroups) {
        this.extractor = extractor;
        this.packerFactory = packerFactory;
        this.gatherMillis = gatherMillis;
        this.tickMillis = tickMillis;
        this.keyGroups = keyGroups;
    }

    @Override
    public void open() throws Exception {
        super.open();
        buffers = new OutputBuffers(getContainingTask().getEnvironment());
        uptime = new InputUptimeMeter(tickMillis, unblockedMillis());
        schedule = new FlushSchedule(gatherMillis, now());
        packer = packerFactory.open(getRuntimeContext(), this);
        rejectCounters = new EnumMap<>(RejectReason.class);
        heartbeatKeys = KeyGroupKeys.keys(keyGroups);
        watermarks = new PendingMarker<>(output::emitWatermark);
        heartbeats = new PendingMarker<>(this::sendHeartbeats);
        confirmUptimeByBarrier();
        after(tickMillis, this::tick);
    }

    @Override
    public void processElement(StreamRecord<T> element) {
        T record = element.getValue();
        if (record == null) {
            reject(Reject.malformed("the record is null", null, null));
            return;
        }
        extractor.read(record, packer);
        if (gatherMillis == 0 || packer.isFull()) {
            flushAll();
            buffers.flush();
        } else if (packer.samples() - samplesAfterFlush >= schedule.samplesPerFlush()) {
            partialFlush();
        } else if (!flushIsScheduled) {
            schedule.resume(now());
            schedulePartialFlush();
        }
        if (hasSent) {
            hasSent = false;
            buffers.backOffIfFull();
        }
    }

    @Override
    public void processWatermark(Watermark watermark) {
        watermarks.hold(watermark);
        if (packer.isEmpty()) {
            flushAll();
        }
    }

    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        flushAll();
        super.processWatermarkStatus(status);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) {
        flushAll();
        confirmUptimeByBarrier();
    }

    @Override
    public void finish() {
        flushAll();
        sendHeartbeats(Heartbeat.FINISHED);
    }

    private void schedulePartialFlush() {
        flushIsDueAt = now() + schedule.flushIntervalMillis();
        if (!flushIsScheduled) {
            flushIsScheduled = true;
            after(schedule.flushIntervalMillis(), this::partialFlushIfDue);
        }
    }

    /** The timer is not moved when a flush happens early, so it may have to be set again here. */
    private void partialFlushIfDue() {
        long left = flushIsDueAt - now();
        // More than one interval can be left only if the system clock was set back.
        if (left > 0 && left <= schedule.flushIntervalMillis()) {
            after(left, this::partialFlushIfDue);
        } else {
            flushIsScheduled = false;
            partialFlush();
        }
    }

    private void partialFlush() {
        if (schedule.flushNextShards(packer)) {
            if (schedule.planNextCycle(now(), buffers.blockedMillis()) || packer.isEmpty()) {
                flushAll();
            } else {
                watermarks.onCycleEnd();
                heartbeats.onCycleEnd();
            }
        }
        samplesAfterFlush = packer.samples();
        if (packer.isEmpty()) {
            flushAll();
            schedule.pause(now());
        } else {
            schedulePartialFlush();
        }
        buffers.flush();
    }

    private void flushAll() {
        if (!packer.isEmpty()) {
            packer.flush();
        }
        watermarks.onFullFlush();
        heartbeats.onFullFlush();
        samplesAfterFlush = 0;
    }

    /** Queues a heartbeat with the uptime since the previous tick. */
    private void tick() {
        heartbeats.hold(uptime.tick(unblockedMillis()));
        if (packer.isEmpty()) {
            flushAll();
        } else {
            after(tickMillis / 2, this::flushIfHeartbeatWaits);
        }
        after(tickMillis, this::tick);
    }

    /** Forces a waiting heartbeat out. Otherwise the next tick would replace it, and its uptime would be lost. */
    private void flushIfHeartbeatWaits() {
        if (heartbeats.isWaiting()) {
            flushAll();
        }
    }

    /**
     * Behind a shuffle, this task can be unblocked while an upstream task is stuck. A barrier rules that out, since it
     * has passed through all of them, behind everything that the sources had emitted.
     */
    private void confirmUptimeByBarrier() {
        Environment task = getContainingTask().getEnvironment();
        long interval = task.getJobConfiguration()
                .get(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ZERO)
                .toMillis();
        if (task.getAllInputGates().length > 0 && interval > 0 && interval < Integer.MAX_VALUE) {
            Duration pause = task.getJobConfiguration().get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS);
            uptime.onBarrier(Math.max(interval, pause.toMillis()));
        }
    }

    /** Sends a heartbeat to every key group, since this operator does not know which filter subtask owns which. */
    private void sendHeartbeats(long uptimeMillis) {
        uptime.onHeartbeatSent(unblockedMillis());
        TaskInfo task = getRuntimeContext().getTaskInfo();
        for (int group = 0; group < keyGroups; group++) {
            send(new Heartbeat(
                    heartbeatKeys[group],
                    group,
                    task.getIndexOfThisSubtask(),
                    task.getNumberOfParallelSubtasks(),
                    uptimeMillis));
        }
    }

    /** A clock that stops while this task is under back-pressure. */
    private long unblockedMillis() {
        return now() - buffers.blockedMillis();
    }

    private long now() {
        return getProcessingTimeService().getCurrentProcessingTime();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if the action throws.
    private void after(long millis, Runnable action) {
        getProcessingTimeService().registerTimer(now() + millis, time -> action.run());
    }

    @Override
    public void caughtUp() {
        uptime.onSourceCaughtUp();
    }

    @Override
    public void send(ShuffleRecord shuffled) {
        output.collect(new StreamRecord<>(shuffled));
        hasSent = true;
    }

    @Override
    public void reject(Reject reject) {
        rejectCounters
                .computeIfAbsent(reject.reason(), reason -> FilterMetrics.rejects(getMetricGroup(), reason))
                .inc();
        output.collect(TaplineTypes.REJECTS, new StreamRecord<>(reject));
    }
}
