package io.tapline.flink.internal.runtime;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.IdleTimeoutClock;
import io.tapline.flink.internal.SensorFunction;
import io.tapline.flink.internal.SensorLimit;
import io.tapline.flink.internal.SensorStatus;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.flink.internal.StoredSensor;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.heap.HeapGuard;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.sorted.state.BatchExecutionKeyedStateBackend;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keyed operator that runs the {@link SensorFunction}. It does the things that Flink does not let a function do:
 *
 * <ul>
 *   <li>It fires the function's timers by the {@link IdleTimeoutClock}, which heartbeats advance, and not by
 *       watermarks.
 *   <li>It holds the output watermark back behind the samples that still wait in a filter.
 *   <li>It writes the cached sensors to keyed state before each snapshot.
 *   <li>It emits every sensor's remaining output when a bounded input ends.
 * </ul>
 */
public class FilterOperator<O> extends KeyedProcessOperator<String, ShuffleRecord, O>
        implements SensorFunction.Host<O> {
    public static final String NO_BATCH_MODE = "Tapline cannot run in BATCH mode, which does not keep the order of a"
            + " sensor's records; set execution.runtime-mode to STREAMING, which handles bounded input too";

    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(FilterOperator.class);

    /** The caches of one filter's subtasks take at most this share of a task manager's heap. */
    private static final double CACHE_SHARE = 1.0 / 8;

    /** The name that {@link KeyedProcessOperator} gives its timer service, and that savepoints hold. */
    private static final String FUNCTION_TIMERS = "user-timers";

    private final SensorFunction<?, O> function;
    private final long tickMillis;

    private transient IdleTimeoutClock clock;
    private transient IdleClockState clockState;

    /**
     * This subtask's entry in the heap guard, which stops a job whose state outgrows the heap. Null if state is on
     * disk.
     */
    private transient HeapGuard.@Nullable Account heapAccount;

    private transient int firstKeyGroup;
    private transient long inputWatermark;
    private transient long outputWatermark;
    private transient boolean inputIsIdle;
    private transient boolean outputIsIdle;

    public FilterOperator(SensorFunction<?, O> function, long tickMillis) {
        super(function);
        this.function = function;
        this.tickMillis = tickMillis;
    }

    @Override
    public void open() throws Exception {
        if (getKeyedStateBackend() instanceof BatchExecutionKeyedStateBackend) {
            throw new SuppressRestartsException(new InvalidInputException(NO_BATCH_MODE));
        }
        TaskInfo task = getRuntimeContext().getTaskInfo();
        KeyGroupRange groups = KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                task.getMaxNumberOfParallelSubtasks(),
                task.getNumberOfParallelSubtasks(),
                task.getIndexOfThisSubtask());
        firstKeyGroup = groups.getStartKeyGroup();
        clockState = new IdleClockState(getKeyedStateBackend(), groups, task.getMaxNumberOfParallelSubtasks());
        clock = new IdleTimeoutClock(getProcessingTimeService().getCurrentProcessingTime(), tickMillis);
        inputWatermark = Long.MIN_VALUE;
        outputWatermark = Long.MIN_VALUE;
        function.attach(this);
        super.open();
        resumeSensors();
        bringTimersForward();
        if (!stateIsOnDisk()) {
            heapAccount = heapGuard().open(warning -> LOG.warn("{}", warning), SuppressRestartsException::new);
        }
    }

    @Override
    public void close() throws Exception {
        if (heapAccount != null) {
            heapAccount.close();
        }
        super.close();
    }

    @Override
    public void processElement(StreamRecord<ShuffleRecord> element) throws Exception {
        if (!(element.getValue() instanceof Heartbeat beat)) {
            super.processElement(element);
            // The heap is not checked in snapshotState, although state grows there too. A savepoint must always
            // succeed, since it is how a user moves to another state back end.
            if (heapAccount != null) {
                heapAccount.update(function.totals().heapBytes());
            }
        } else if (beat.keyGroup() == firstKeyGroup) {
            // A heartbeat is sent to every key group, so only the copy for this subtask's first group counts.
            clock.advance(beat);
            fireTimersUpTo(clock.now());
            forwardWatermarkAndStatus();
        }
    }

    @Override
    public void processWatermark(Watermark watermark) {
        inputWatermark = watermark.getTimestamp();
        forwardWatermarkAndStatus();
    }

    @Override
    public void processWatermarkStatus(WatermarkStatus status) {
        inputIsIdle = status.isIdle();
        forwardWatermarkAndStatus();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        function.writeBack(this::setCurrentKey);
        clockState.save(function.totals().sensors() == 0 ? null : clock.now());
        super.snapshotState(context);
    }

    @Override
    public void finish() throws Exception {
        endAllSensors();
        super.finish();
    }

    final void endAllSensors() throws Exception {
        fireTimersUpTo(Long.MAX_VALUE);
        advanceWatermark(inputWatermark);
    }

    final void switchTo(FilterRules rules) throws Exception {
        function.switchTo(rules, this::setCurrentKey);
        bringTimersForward();
    }

    @Override
    public long idleClockTime() {
        return clock.now();
    }

    @Override
    public long tickMillis() {
        return tickMillis;
    }

    @Override
    public long inputWatermark() {
        return inputWatermark;
    }

    @Override
    public long cacheBytes() {
        return (long) (CACHE_SHARE * heapPerSlot());
    }

    @Override
    public SensorLimit sensorLimit() {
        return SensorLimit.of(jobConfiguration(), heapPerSlot(), stateIsOnDisk());
    }

    @Override
    public boolean heapIsCrowded() {
        return heapAccount != null
                && heapGuard().isCrowded()
                && jobConfiguration().getOptional(SensorLimit.OPTION).isEmpty();
    }

    @Override
    public ReadableConfig jobConfiguration() {
        return getContainingTask().getEnvironment().getJobConfiguration();
    }

    @Override
    public void emit(O value, long eventTime) {
        output.collect(new StreamRecord<>(value, eventTime));
    }

    /** Tests override this to simulate a full heap. */
    protected HeapGuard heapGuard() {
        return HeapGuard.OF_THIS_JVM;
    }

    private boolean stateIsOnDisk() {
        // Flink has no direct query for this, but the flag is true for just the back ends that keep serialized bytes.
        return getKeyedStateBackend().isSafeToReuseKVState();
    }

    private long heapPerSlot() {
        int slots = getRuntimeContext()
                .getTaskManagerRuntimeInfo()
                .getConfiguration()
                .get(TaskManagerOptions.NUM_TASK_SLOTS);
        return Runtime.getRuntime().maxMemory() / Math.max(1, slots);
    }

    /**
     * Counts the restored sensors, and moves each one onto the new clock so that it keeps the idle time that it had.
     */
    private void resumeSensors() throws Exception {
        this.<String>getKeyedStateBackend()
                .applyToAllKeys(
                        VoidNamespace.INSTANCE,
                        VoidNamespaceSerializer.INSTANCE,
                        function.stateDescriptor(),
                        (sensor, state) -> {
                            StoredSensor stored = state.value();
                            long idleMillis = clockState.idleMillisOf(
                                    sensor, stored.status().lastInputAt());
                            state.update(stored.withLastInputAt(clock.now() - idleMillis));
                            function.restored(stored);
                        });
    }

    /**
     * Moves timers earlier where needed, since the previous rules may have had a longer idle-timeout.
     */
    private void bringTimersForward() throws Exception {
        InternalTimerService<VoidNamespace> timers =
                getInternalTimerService(FUNCTION_TIMERS, VoidNamespaceSerializer.INSTANCE, this);
        Map<String, Long> tooLate = new HashMap<>();
        timers.forEachEventTimeTimer((namespace, time) -> {
            String sensor = (String) getCurrentKey();
            if (time > function.firstDeadline(sensor)) {
                tooLate.put(sensor, time);
            }
        });
        tooLate.forEach((sensor, time) -> {
            setCurrentKey(sensor);
            timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, time);
            timers.registerEventTimeTimer(VoidNamespace.INSTANCE, function.firstDeadline(sensor));
        });
    }

    private void fireTimersUpTo(long time) throws Exception {
        getTimeServiceManager().orElseThrow().advanceWatermark(new Watermark(time));
    }

    /**
     * Forwards the input's watermark and idleness as far as the waiting samples allow. The output is not marked idle
     * while samples wait, and the final watermark is left to {@link #finish}, which emits them first.
     */
    private void forwardWatermarkAndStatus() {
        long hold = function.totals().earliestHold();
        boolean idle = inputIsIdle && hold == SensorStatus.NO_HOLD;
        if (outputIsIdle && !idle) {
            output.emitWatermarkStatus(WatermarkStatus.ACTIVE);
        }
        if (inputWatermark != Long.MAX_VALUE && inputWatermark > Long.MIN_VALUE + function.leadMillis()) {
            advanceWatermark(Math.min(inputWatermark - function.leadMillis(), hold - 1));
        }
        if (idle && !outputIsIdle) {
            output.emitWatermarkStatus(WatermarkStatus.IDLE);
        }
        outputIsIdle = idle;
    }

    private void advanceWatermark(long time) {
        if (time > outputWatermark) {
            outputWatermark = time;
            output.emitWatermark(new Watermark(time));
        }
    }
}
