package io.tapline.flink.internal;

import io.tapline.signal.internal.LiveStream;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each sensor's stream in keyed state, behind a write-back cache that is written out at checkpoints. The methods
 * act on Flink's current key.
 *
 * <p>A sensor that does not fit in the cache is read from state and written back for each batch. Nothing is evicted for
 * it: sensors arrive in rotation, so evicting the least recently used one would make every access a miss.
 */
final class SensorStore<S extends LiveStream> {
    /** A sensor's deserialized stream and its status. */
    static final class SensorEntry<S> {
        final String sensor;
        final S stream;
        // The fields of the SensorStatus. A new object for each batch would survive a garbage collection, and reading
        // it would cost a cache miss.
        private long lastInputAt;
        private long holdMillis;
        private int waitingSamples;
        private int waitingRecords;
        private long waitingBytes;

        private long chargedBytes;
        private int storedBytes;
        private boolean changed;

        // Only SensorCache uses these two fields.
        boolean isCached;

        @Nullable
        SensorEntry<S> next;

        SensorEntry(String sensor, S stream, SensorStatus status) {
            this.sensor = sensor;
            this.stream = stream;
            setStatus(status);
        }

        void setStatus(SensorStatus status) {
            lastInputAt = status.lastInputAt();
            holdMillis = status.holdMillis();
            waitingSamples = status.waitingSamples();
            waitingRecords = status.waitingRecords();
            waitingBytes = status.waitingBytes();
        }

        SensorStatus status() {
            return new SensorStatus(lastInputAt, holdMillis, waitingSamples, waitingRecords, waitingBytes);
        }
    }

    private final ValueState<StoredSensor> state;
    private final LiveSensorTotals totals;
    private StreamFactory<S> streams;
    private final SensorCache<S> cache = new SensorCache<>();
    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);
    private long freeBytes;

    SensorStore(ValueState<StoredSensor> state, LiveSensorTotals totals, long cacheBytes, StreamFactory<S> streams) {
        this.state = state;
        this.totals = totals;
        this.freeBytes = cacheBytes;
        this.streams = streams;
    }

    /**
     * Returns the sensor, or null if it has no state or has lost its rule. The caller must pass it to {@link #putBack}
     * or {@link #forget}; until then it is left out of the totals.
     */
    @Nullable
    SensorEntry<S> take(String sensor) throws IOException {
        SensorEntry<S> entry = cache.get(sensor);
        if (entry != null) {
            totals.remove(entry.status());
            freeBytes += entry.chargedBytes;
            return entry;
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
        entry = new SensorEntry<>(sensor, stream, stored.status());
        entry.storedBytes = stored.stream().length;
        return entry;
    }

    void putBack(SensorEntry<S> entry) throws IOException {
        totals.add(entry.status());
        entry.chargedBytes = entry.stream.heapBytes();
        if (entry.chargedBytes <= freeBytes) {
            freeBytes -= entry.chargedBytes;
            entry.changed = true;
            cache.add(entry);
        } else {
            cache.remove(entry);
            streams.markUncached(entry.stream);
            write(entry);
        }
    }

    void forget(SensorEntry<S> entry) {
        cache.remove(entry);
        forget(entry.storedBytes);
    }

    private void forget(int storedBytes) {
        totals.addStored(-storedBytes);
        state.clear();
        streams.clear();
    }

    /** Writes the sensors that have changed since the last call to state, and evicts the others from the cache. */
    void writeBack(Consumer<String> setCurrentKey) throws IOException {
        for (SensorEntry<S> entry : cache.all()) {
            if (entry.changed) {
                setCurrentKey.accept(entry.sensor);
                write(entry);
                entry.changed = false;
            } else {
                freeBytes += entry.chargedBytes;
                cache.remove(entry);
            }
        }
    }

    /** Empties the cache into state, so that each sensor is read back under the new rules, just as after a restore. */
    void switchTo(StreamFactory<S> next, Consumer<String> setCurrentKey) throws IOException {
        writeBack(setCurrentKey);
        // No sensor has changed since the first call, so the second evicts them all.
        writeBack(setCurrentKey);
        streams = next;
    }

    private void write(SensorEntry<S> entry) throws IOException {
        buffer.clear();
        streams.write(entry.stream, buffer);
        totals.addStored(buffer.length() - entry.storedBytes);
        entry.storedBytes = buffer.length();
        state.update(new StoredSensor(entry.status(), buffer.getCopyOfBuffer()));
    }
}
