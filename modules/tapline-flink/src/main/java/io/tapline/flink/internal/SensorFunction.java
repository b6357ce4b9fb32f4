package io.tapline.flink.internal;

import io.tapline.convolve.internal.Kernels;
import io.tapline.flink.internal.SensorStore.SensorEntry;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.health.SampleCounts;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keyed function that filters. For each batch, it loads the sensor's stream from the {@link SensorStore}, feeds it
 * the batch, and puts it back. The stream, from {@code tapline-signal}, does all the signal processing.
 *
 * <p>Each sensor has one timer, for its idle-timeout and its alarms of silence. After the last of those, the stream has
 * emitted its remaining output, and its state is cleared. The timers are registered as event-time timers, but watermarks do not fire them: the operator fires
 * them by the {@link IdleTimeoutClock}, and fires all of them at the end of the input.
 *
 * @param <S> the type of a sensor's stream
 * @param <O> the output
 */
public final class SensorFunction<S extends LiveStream, O> extends KeyedProcessFunction<String, ShuffleRecord, O> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(SensorFunction.class);

    /** A sensor whose timestamps trail the watermark by more than this is late anyway, and may not hold it back. */
    private static final long MAX_HOLD_LAG_MILLIS = 60_000;

    /** What the function needs from its operator, beyond what Flink offers to a function. */
    public interface Host<O> {
        /** The current time of the {@link IdleTimeoutClock}. */
        long idleClockTime();

        /** The interval between the heartbeats that advance that clock. */
        long tickMillis();

        long inputWatermark();

        /** The heap that this subtask may use to cache deserialized sensors. */
        long cacheBytes();

        SensorLimit sensorLimit();

        /** Whether the heap is so full that new sensors must be refused before the default sensor limit is reached. */
        boolean heapIsCrowded();

        ReadableConfig jobConfiguration();

        /** The rules of the restored state, if those stay in force. */
        default Optional<FilterRules> restoredRules() {
            return Optional.empty();
        }

        void emit(O value, long eventTime);
    }

    private final StreamFactory.Provider<S, O> streamProvider;
    private final FilterRules firstRules;

    @SuppressWarnings("NullAway.Init") // The operator attaches itself before it opens the function.
    private transient Host<O> host;

    private transient StreamFactory<S> streams;
    private transient SampleCounts counts;
    private transient LiveSensorTotals totals;
    private transient ResultEmitter<O> emitter;
    private transient SensorStore<S> store;
    private transient FilterMetrics metrics;
    private transient SensorLimit limit;
    private transient long rulesSince;
    private transient long tickMillis;
    private transient long leadMillis;

    public SensorFunction(StreamFactory.Provider<S, O> streamProvider, FilterRules firstRules) {
        this.firstRules = firstRules;
        this.streamProvider = streamProvider;
    }

    /** Savepoints hold the state's name, so it must not change. */
    public ValueStateDescriptor<StoredSensor> stateDescriptor() {
        return new ValueStateDescriptor<>("sensor", new CodecSerializer<>(streams.codec()));
    }

    public void attach(Host<O> host) {
        this.host = host;
    }

    @Override
    public void open(OpenContext context) {
        counts = new SampleCounts();
        totals = new LiveSensorTotals();
        emitter = new ResultEmitter<>(host);
        streams = streamProvider.open(
                host.restoredRules().orElse(firstRules), getRuntimeContext(), host.jobConfiguration(), counts, emitter);
        store = new SensorStore<>(getRuntimeContext().getState(stateDescriptor()), totals, host.cacheBytes(), streams);
        metrics = new FilterMetrics(getRuntimeContext().getMetricGroup(), counts, totals);
        limit = host.sensorLimit();
        tickMillis = host.tickMillis();
        noteRules();
        LOG.info("filtering with {}", Kernels.best().description());
    }

    /** Replaces the rules. Each sensor carries on under its new rule with its next batch or timer. */
    public void switchTo(FilterRules rules, Consumer<String> setCurrentKey) throws IOException {
        streams = streamProvider.open(rules, getRuntimeContext(), host.jobConfiguration(), counts, emitter);
        store.switchTo(streams, setCurrentKey);
        noteRules();
    }

    private void noteRules() {
        rulesSince = host.idleClockTime();
        leadMillis = -TaplineTypes.eventTime(-streams.ruleLookup().leadNanos());
    }

    @Override
    public void processElement(ShuffleRecord batch, Context context, Collector<O> out) throws IOException {
        emitter.setOutputs(context, out);
        SensorEntry<S> entry = store.take(batch.key());
        if (entry != null) {
            streams.add(entry.stream, batch);
            entry.setStatus(statusOnArrival(entry.stream));
            store.putBack(entry);
        } else if (hasRoom()) {
            start(batch, context);
        } else {
            String cause = limit.cause(totals);
            emitter.warnOfLimit(cause);
            streams.refuse(batch, cause);
        }
        metrics.update();
    }

    @Override
    public void onTimer(long time, OnTimerContext context, Collector<O> out) throws IOException {
        String sensor = context.getCurrentKey();
        emitter.setOutputs(context, out);
        SensorEntry<S> entry = store.take(sensor);
        if (entry != null) {
            timeOut(entry, context.timerService());
        }
        metrics.update();
    }

    private void timeOut(SensorEntry<S> entry, TimerService timers) throws IOException {
        long now = timers.currentWatermark();
        long lastInputAt = entry.status().lastInputAt();
        List<Duration> timeouts = entry.stream.timeouts();
        int expired = (int) timeouts.stream()
                .filter(timeout -> deadline(timeout, lastInputAt) <= now)
                .count();
        if (now == Long.MAX_VALUE) {
            // The end of the input is no silence.
            entry.stream.finish();
        } else if (expired > 0) {
            entry.stream.listened(timeouts.get(expired - 1));
        }
        if (expired == timeouts.size()) {
            store.forget(entry);
            return;
        }
        // Batches do not move the timer, which would be costly. So it is set again here, and early enough for the
        // shortest timeout if a batch should arrive right now.
        timers.registerEventTimeTimer(
                Math.min(deadline(timeouts.get(expired), lastInputAt), deadline(timeouts.get(0), now)));
        entry.setStatus(
                SensorStatus.of(entry.stream, lastInputAt, entry.status().holds()));
        store.putBack(entry);
    }

    /** Writes the cached sensors to keyed state, before a snapshot. */
    public void writeBack(Consumer<String> setCurrentKey) throws IOException {
        store.writeBack(setCurrentKey);
    }

    /** The latest time at which a timer from before the present rules may fire. It is now if the sensor no longer has a rule. */
    public long firstDeadline(String sensor) {
        return streams.leastIdleTimeout(sensor)
                .map(timeout -> deadline(timeout, rulesSince))
                .orElse(rulesSince);
    }

    /** Adds a sensor from the restored state to the totals and the metrics. */
    public void restored(StoredSensor sensor) {
        totals.add(sensor.status());
        totals.addStored(sensor.stream().length);
        metrics.update();
    }

    /**
     * The most by which an output's timestamp can precede those of its inputs, as with a mean that is stamped at a grid
     * point. The output watermark stays this far behind the input's.
     */
    public long leadMillis() {
        return leadMillis;
    }

    public LiveSensorTotals totals() {
        return totals;
    }

    private boolean hasRoom() {
        return !limit.isReached(totals) && !(limit.isHalfReached(totals) && host.heapIsCrowded());
    }

    private void start(ShuffleRecord batch, Context context) throws IOException {
        S stream = streams.start(batch);
        if (stream != null) {
            SensorEntry<S> entry = new SensorEntry<>(batch.key(), stream, statusOnArrival(stream));
            context.timerService().registerEventTimeTimer(deadline(entry));
            store.putBack(entry);
        }
    }

    private long deadline(SensorEntry<S> entry) {
        return deadline(entry.stream.timeouts().get(0), entry.status().lastInputAt());
    }

    /**
     * Two ticks are added, because the clock may have lagged by that much when {@code lastInputAt} was read from it.
     */
    private long deadline(Duration timeout, long lastInputAt) {
        return lastInputAt + timeout.toMillis() + 2 * tickMillis;
    }

    /**
     * Whether a sensor is too late to hold the watermark is decided only here, when its data arrives. A sensor that was
     * on time and then falls silent keeps its hold, so that its last outputs are not late.
     */
    private SensorStatus statusOnArrival(S stream) {
        boolean onTime = TaplineTypes.eventTime(stream.latestStamp()) + MAX_HOLD_LAG_MILLIS >= host.inputWatermark();
        return SensorStatus.of(stream, host.idleClockTime(), onTime);
    }
}
