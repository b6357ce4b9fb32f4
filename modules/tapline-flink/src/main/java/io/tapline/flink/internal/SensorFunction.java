package io.tapline.flink.internal;

import io.tapline.convolve.internal.Kernels;
import io.tapline.flink.internal.SensorStore.Live;
import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.health.SampleCounts;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves each sensor's state and its one timer; its stream decides all else. The timers are event-time timers only in
 * name: the operator drives them by the {@link ListeningClock}, and at the end of input fires them all.
 *
 * @param <S> a sensor's stream
 * @param <O> what comes out
 */
public final class SensorFunction<S extends LiveStream, O> extends KeyedProcessFunction<String, ShuffleRecord, O> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(SensorFunction.class);

    /** A sensor whose clock trails the watermark by more is late anyway, and may not hold up the others. */
    private static final long HOPELESSLY_LATE_MILLIS = 60_000;

    /** What the function needs from its operator. */
    public interface Host<O> {
        long listeningTime();

        long inputWatermark();

        long cacheBytes();

        SensorLimit sensorLimit();

        /** Whether the default sensor limit must give way, so that names which never repeat do not stop the job. */
        boolean heapIsCrowded();

        ReadableConfig jobConfiguration();

        void emit(O value, long eventTime);
    }

    private final StreamFactory.Kind<S, O> kind;

    @SuppressWarnings("NullAway.Init") // The operator attaches itself before it opens the function.
    private transient Host<O> host;

    private transient StreamFactory<S> streams;
    private transient LiveSensorTotals totals;
    private transient ResultEmitter<O> emitter;
    private transient SensorStore<S> store;
    private transient FilterMetrics metrics;
    private transient SensorLimit limit;
    private transient long openedAt;
    private transient long tickMillis;
    private transient long leadMillis;

    public SensorFunction(StreamFactory.Kind<S, O> kind) {
        this.kind = kind;
    }

    /** The name is in savepoints. */
    public ValueStateDescriptor<StoredSensor> stateDescriptor() {
        return new ValueStateDescriptor<>("sensor", new CodecSerializer<>(streams.codec()));
    }

    public void attach(Host<O> host) {
        this.host = host;
    }

    @Override
    public void open(OpenContext context) {
        SampleCounts counts = new SampleCounts();
        totals = new LiveSensorTotals();
        emitter = new ResultEmitter<>(host);
        streams = kind.open(getRuntimeContext(), host.jobConfiguration(), counts, emitter);
        store = new SensorStore<>(getRuntimeContext().getState(stateDescriptor()), totals, host.cacheBytes(), streams);
        metrics = new FilterMetrics(getRuntimeContext().getMetricGroup(), counts, totals);
        limit = host.sensorLimit();
        openedAt = host.listeningTime();
        tickMillis = ListeningClock.tickMillis(streams.book());
        leadMillis = -TaplineTypes.eventTime(-streams.book().leadNanos());
        LOG.info("filtering with {}", Kernels.best().description());
    }

    @Override
    public void processElement(ShuffleRecord batch, Context context, Collector<O> out) throws IOException {
        emitter.aimAt(context, out);
        Live<S> live = store.take(batch.key());
        if (live != null) {
            streams.add(live.stream, batch);
            live.setStatus(statusOnArrival(live.stream));
            store.putBack(live);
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
        emitter.aimAt(context, out);
        Live<S> live = store.take(sensor);
        if (live != null && deadline(live) > context.timerService().currentWatermark()) {
            context.timerService().registerEventTimeTimer(deadline(live));
            live.setStatus(SensorStatus.of(
                    live.stream, live.status().heardAt(), live.status().holds()));
            store.putBack(live);
        } else if (live != null) {
            live.stream.finish();
            store.forget(live);
        }
        metrics.update();
    }

    public void writeBack(Consumer<String> setCurrentKey) throws IOException {
        store.writeBack(setCurrentKey);
    }

    /** The latest time at which a restored sensor is looked at if it stays silent: at once if it has lost its rule. */
    public long firstDeadline(String sensor) {
        return streams.leastIdleTimeout(sensor)
                .map(timeout -> deadline(timeout, openedAt))
                .orElse(openedAt);
    }

    /** Counts a sensor that was in the restored state. */
    public void restored(StoredSensor sensor) {
        totals.add(sensor.status());
        totals.addStored(sensor.stream().length);
        metrics.update();
    }

    /** The most by which an output can be earlier than the samples that it is made of, as a grid's point can. */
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
            Live<S> live = new Live<>(batch.key(), stream, statusOnArrival(stream));
            context.timerService().registerEventTimeTimer(deadline(live));
            store.putBack(live);
        }
    }

    private long deadline(Live<S> live) {
        return deadline(live.stream.idleTimeout(), live.status().heardAt());
    }

    /** The clock may have been two ticks behind when it was read. */
    private long deadline(Duration idleTimeout, long heardAt) {
        return heardAt + idleTimeout.toMillis() + 2 * tickMillis;
    }

    /** Lateness is judged only here: a sensor that falls silent was on time, and its tail must be too. */
    private SensorStatus statusOnArrival(S stream) {
        boolean onTime = TaplineTypes.eventTime(stream.latestStamp()) + HOPELESSLY_LATE_MILLIS >= host.inputWatermark();
        return SensorStatus.of(stream, host.listeningTime(), onTime);
    }
}
