package io.tapline.flink.internal;

import io.tapline.signal.internal.LiveStream;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Keyed state behind a cache, which is written back at checkpoints. Sensors that do not fit go to state at each batch:
 * evicting others instead would miss every time when sensors take turns. Each call is for the current key.
 */
final class SensorStore<S extends LiveStream> {
    /** A sensor whose stream is open. */
    static final class Live<S> {
        final String sensor;
        final S stream;
        // The status, unpacked: an object for each batch would outlive a collection and be a cache miss away.
        private long heardAt;
        private long holdMillis;
        private int waitingSamples;
        private int waitingRecords;
        private long waitingBytes;

        private long chargedBytes;
        private int storedBytes;
        private boolean changed;

        // These two belong to the cache.
        boolean isCached;

        @Nullable
        Live<S> next;

        Live(String sensor, S stream, SensorStatus status) {
            this.sensor = sensor;
            this.stream = stream;
            setStatus(status);
        }

        void setStatus(SensorStatus status) {
            heardAt = status.heardAt();
            holdMillis = status.holdMillis();
            waitingSamples = status.waitingSamples();
            waitingRecords = status.waitingRecords();
            waitingBytes = status.waitingBytes();
        }

        SensorStatus status() {
            return new SensorStatus(heardAt, holdMillis, waitingSamples, waitingRecords, waitingBytes);
        }
    }

    private final ValueState<StoredSensor> state;
    private final LiveSensorTotals totals;
    private final StreamFactory<S> streams;
    private final SensorCache<S> cache = new SensorCache<>();
    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);
    private long freeBytes;

    SensorStore(ValueState<StoredSensor> state, LiveSensorTotals totals, long cacheBytes, StreamFactory<S> streams) {
        this.state = state;
        this.totals = totals;
        this.freeBytes = cacheBytes;
        this.streams = streams;
    }

    /** Takes a sensor out, to be handed to {@link #putBack} or {@link #forget}. */
    @Nullable
    Live<S> take(String sensor) throws IOException {
        Live<S> live = cache.get(sensor);
        if (live != null) {
            totals.remove(live.status());
            freeBytes += live.chargedBytes;
            return live;
        }
        StoredSensor stored = state.value();
        if (stored == null) {
            return null;
        }
        totals.remove(stored.status());
        S stream = streams.read(sensor, new DataInputDeserializer(stored.stream()));
        if (stream == null) {
            forget(stored.stream().length);
            return null;
        }
        live = new Live<>(sensor, stream, stored.status());
        live.storedBytes = stored.stream().length;
        return live;
    }

    void putBack(Live<S> live) throws IOException {
        totals.add(live.status());
        live.chargedBytes = live.stream.heapBytes();
        if (live.chargedBytes <= freeBytes) {
            freeBytes -= live.chargedBytes;
            live.changed = true;
            cache.add(live);
        } else {
            cache.remove(live);
            streams.crowdOut(live.stream);
            write(live);
        }
    }

    void forget(Live<S> live) {
        cache.remove(live);
        forget(live.storedBytes);
    }

    private void forget(int storedBytes) {
        totals.addStored(-storedBytes);
        state.clear();
        streams.clear();
    }

    /** Writes the sensors that changed since the last time, and makes room by dropping the others. */
    void writeBack(Consumer<String> setCurrentKey) throws IOException {
        for (Live<S> live : cache.all()) {
            if (live.changed) {
                setCurrentKey.accept(live.sensor);
                write(live);
                live.changed = false;
            } else {
                freeBytes += live.chargedBytes;
                cache.remove(live);
            }
        }
    }

    private void write(Live<S> live) throws IOException {
        buffer.clear();
        streams.write(live.stream, buffer);
        totals.addStored(buffer.length() - live.storedBytes);
        live.storedBytes = buffer.length();
        state.update(new StoredSensor(live.status(), buffer.getCopyOfBuffer()));
    }
}
