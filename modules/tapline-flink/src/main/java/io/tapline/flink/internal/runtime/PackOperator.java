package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.FlushSchedule;
import io.tapline.flink.internal.ListeningTime;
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

/** Decides when the packer sends, lets nothing overtake its samples, and sends the heartbeats. */
public final class PackOperator<T, K extends Packer> extends AbstractStreamOperator<ShuffleRecord>
        implements OneInputStreamOperator<T, ShuffleRecord>, Packer.Outlet {
    private static final long serialVersionUID = 1L;

    private final Packer.Extractor<? super T, K> extractor;
    private final Packer.Kind<K> packing;
    private final long gatherMillis;
    private final long tickMillis;
    private final int keyGroups;

    private transient K packer;
    private transient Map<RejectReason, Counter> rejectCounters;
    private transient String[] heartbeatKeys;
    private transient PendingMarker<Watermark> watermarks;
    private transient PendingMarker<Long> heartbeats;
    private transient FlushSchedule pace;
    private transient int samplesAfterTurn;
    private transient long turnIsDueAt;
    private transient boolean turnIsScheduled;
    private transient boolean hasSent;
    private transient ListeningTime attention;
    private transient OutputBuffers network;

    public PackOperator(
            Packer.Extractor<? super T, K> extractor,
            Packer.Kind<K> packing,
            long gatherMillis,
            long tickMillis,
            int keyGroups) {
        this.extractor = extractor;
        this.packing = packing;
        this.gatherMillis = gatherMillis;
        this.tickMillis = tickMillis;
        this.keyGroups = keyGroups;
    }

    @Override
    public void open() throws Exception {
        super.open();
        network = new OutputBuffers(getContainingTask().getEnvironment());
        attention = new ListeningTime(tickMillis, freeMillis());
        pace = new FlushSchedule(gatherMillis, now());
        packer = packing.open(getRuntimeContext(), this);
        rejectCounters = new EnumMap<>(RejectReason.class);
        heartbeatKeys = KeyGroups.keys(keyGroups);
        watermarks = new PendingMarker<>(output::emitWatermark);
        heartbeats = new PendingMarker<>(this::sendHeartbeats);
        takeBarrierAsProof();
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
            flush();
            network.dispatch();
        } else if (packer.samples() - samplesAfterTurn >= pace.samplesPerTurn()) {
            takeTurn();
        } else if (!turnIsScheduled) {
            pace.resume(now());
            scheduleTurn();
        }
        if (hasSent) {
            hasSent = false;
            network.napIfFull();
        }
    }

    @Override
    public void processWatermark(Watermark watermark) {
        watermarks.hold(watermark);
        if (packer.isEmpty()) {
            flush();
        }
    }

    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        flush();
        super.processWatermarkStatus(status);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) {
        flush();
        takeBarrierAsProof();
    }

    @Override
    public void finish() {
        flush();
        sendHeartbeats(Heartbeat.FINISHED);
    }

    private void scheduleTurn() {
        turnIsDueAt = now() + pace.turnMillis();
        if (!turnIsScheduled) {
            turnIsScheduled = true;
            after(pace.turnMillis(), this::takeTurnIfDue);
        }
    }

    private void takeTurnIfDue() {
        long left = turnIsDueAt - now();
        // More than a turn is left only if the clock was set back.
        if (left > 0 && left <= pace.turnMillis()) {
            after(left, this::takeTurnIfDue);
        } else {
            turnIsScheduled = false;
            takeTurn();
        }
    }

    private void takeTurn() {
        if (pace.takeTurn(packer)) {
            if (pace.planSweep(now(), network.blockedMillis()) || packer.isEmpty()) {
                flush();
            } else {
                watermarks.followSweep();
                heartbeats.followSweep();
            }
        }
        samplesAfterTurn = packer.samples();
        if (packer.isEmpty()) {
            flush();
            pace.pause(now());
        } else {
            scheduleTurn();
        }
        network.dispatch();
    }

    private void flush() {
        if (!packer.isEmpty()) {
            packer.flush();
        }
        watermarks.followFlush();
        heartbeats.followFlush();
        samplesAfterTurn = 0;
    }

    private void tick() {
        heartbeats.hold(attention.tick(freeMillis()));
        if (packer.isEmpty()) {
            flush();
        } else {
            after(tickMillis / 2, this::hurryHeartbeat);
        }
        after(tickMillis, this::tick);
    }

    /** The next tick would replace it, and its time would be lost. */
    private void hurryHeartbeat() {
        if (heartbeats.isWaiting()) {
            flush();
        }
    }

    /**
     * Behind a keyBy or a union, this task is free while one before it is stuck. But a barrier has come through all of
     * them, behind all that the sources had emitted.
     */
    private void takeBarrierAsProof() {
        Environment task = getContainingTask().getEnvironment();
        long interval = task.getJobConfiguration()
                .get(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ZERO)
                .toMillis();
        if (task.getAllInputGates().length > 0 && interval > 0 && interval < Integer.MAX_VALUE) {
            Duration pause = task.getJobConfiguration().get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS);
            attention.hearBarrier(Math.max(interval, pause.toMillis()));
        }
    }

    /** One goes to each key group, since only Flink knows which subtask has which. */
    private void sendHeartbeats(long listenedMillis) {
        attention.report(freeMillis());
        TaskInfo task = getRuntimeContext().getTaskInfo();
        for (int group = 0; group < keyGroups; group++) {
            send(new Heartbeat(
                    heartbeatKeys[group],
                    group,
                    task.getIndexOfThisSubtask(),
                    task.getNumberOfParallelSubtasks(),
                    listenedMillis));
        }
    }

    /** The time, less all that this task has spent under back-pressure. */
    private long freeMillis() {
        return now() - network.blockedMillis();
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
        attention.hearSource();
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
