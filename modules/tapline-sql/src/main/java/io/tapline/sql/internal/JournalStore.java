package io.tapline.sql.internal;

import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.records.RecordStream;
import io.tapline.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.table.api.dataview.ListView;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each sensor in keyed state, behind a cache. The methods act on Flink's current key.
 *
 * <p>A process table function is not notified of checkpoints, so its state must be complete after every row. To make
 * that cheap, the state is a list: a {@link SensorSnapshot}, followed by a {@link JournalEntry} for each row since. A
 * row costs one append. The list is read and replayed only when the sensor is not in the cache.
 */
final class JournalStore {
    /** A new snapshot is written once the journal is as large as the last one, or this size if that is more. */
    private static final int MIN_JOURNAL_BYTES = 8192;

    /** A large, uncached sensor is replayed only when its journal has grown to its snapshot's size divided by this. */
    private static final int DEFERRAL_DIVISOR = 4;

    /** A full cache is searched for unused sensors at most this often. */
    private static final long EVICTION_INTERVAL_NANOS = 60_000_000_000L;

    /** Identifies this store in the snapshots that it writes; see {@link SensorSnapshot#countedBy}. */
    private final long id = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);

    private final Map<RowConverter.Key, OpenSensor> cache = new HashMap<>();

    /** For each large, uncached sensor, the bytes that may still be appended to its journal before it is replayed. */
    private final Map<RowConverter.Key, Integer> deferrableBytes = new HashMap<>();

    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);
    private final RowConverter rows;
    private final int columnsFingerprint;
    private final RecordRules rules;
    private final RowEmitter emitter;
    private final FunctionMetrics metrics;
    private final StateSize size;
    private final LongSupplier cacheBytes;
    private long cachedBytes;
    private long evictedAt = System.nanoTime();

    JournalStore(
            RowConverter rows,
            RecordRules rules,
            RowEmitter emitter,
            FunctionMetrics metrics,
            StateSize size,
            LongSupplier cacheBytes) {
        this.rows = rows;
        this.columnsFingerprint = rows.fingerprint();
        this.rules = rules;
        this.emitter = emitter;
        this.metrics = metrics;
        this.size = size;
        this.cacheBytes = cacheBytes;
    }

    OpenSensor create(RowConverter.Key key, String name) {
        return new OpenSensor(key, name, new RecordStream<>(name, rules, metrics.counts, emitter), rows, rules);
    }

    /**
     * Appends the row to the journal without processing it, if its sensor is large and not cached, and returns whether
     * it did. To replay such a sensor for every row would take time quadratic in the number of waiting rows.
     */
    boolean defer(RowConverter.Key key, byte[] row, ListView<byte[]> state) throws Exception {
        int room = deferrableBytes.isEmpty() ? 0 : deferrableBytes.getOrDefault(key, 0);
        if (room > 0) {
            deferrableBytes.put(key, room - append(row, List.of(), state).length);
        }
        return room > 0;
    }

    private byte[] append(byte[] arrived, List<WaitingRow> emitted, ListView<byte[]> state) throws Exception {
        byte[] entry = JournalEntry.encode(arrived, emitted);
        state.add(entry);
        size.add(StateSize.ofEntry(entry));
        return entry;
    }

    /**
     * Returns the sensor, or null if it has no state. The caller must pass it to {@link #putBack} or {@link #forget}.
     */
    @Nullable
    OpenSensor take(RowConverter.Key key, ListView<byte[]> state) throws IOException {
        emitter.emitted.clear();
        OpenSensor sensor = cache.get(key);
        if (sensor != null) {
            return sensor;
        }
        deferrableBytes.remove(key);
        List<byte[]> stored = state.getList();
        return stored.isEmpty() ? null : replay(stored);
    }

    /**
     * For a timer. Flink does not pass it the key, so that is read from the snapshot, which is the list's first
     * element.
     */
    @Nullable
    OpenSensor take(ListView<byte[]> state) throws Exception {
        for (byte[] snapshot : state.get()) {
            return take(SensorSnapshot.keyOf(snapshot), state);
        }
        return null;
    }

    private OpenSensor replay(List<byte[]> stored) throws IOException {
        SensorSnapshot snapshot = SensorSnapshot.read(stored.get(0));
        if (snapshot.columnsFingerprint() != columnsFingerprint) {
            throw new IOException("the waiting rows of sensor " + Text.quoted(snapshot.name())
                    + " were stored with other columns. Run the old query from this savepoint, stop it with drain,"
                    + " and start the new one from there");
        }
        List<WaitingRow> all = new ArrayList<>(snapshot.rows());
        for (byte[] entry : stored.subList(1, stored.size())) {
            JournalEntry.read(entry, all);
        }
        RecordStream<WaitingRow> stream = RecordStream.read(
                new DataInputDeserializer(snapshot.stream()),
                snapshot.rows(),
                snapshot.name(),
                rules,
                metrics.counts,
                emitter);
        OpenSensor sensor = new OpenSensor(snapshot.key(), snapshot.name(), stream, rows, rules);
        sensor.quiet = snapshot.quiet();
        // A snapshot from another store, before a restore, is in none of this subtask's totals yet.
        if (snapshot.isInGaugesOf(id)) {
            metrics.markCounted(sensor);
        }
        if (snapshot.isInStateSizeOf(id)) {
            sensor.storedBytes = StateSize.ofSensor(stored);
        }
        all.subList(snapshot.rows().size(), all.size()).forEach(sensor::feed);
        sensor.filter();
        return sensor;
    }

    /**
     * Stores what has happened since the sensor was taken, in which time at most one row has {@code arrived}. If the
     * journal is full, this writes a snapshot. That cannot hold buffered rows, so the sensor must have filtered them.
     */
    void putBack(OpenSensor sensor, byte @Nullable [] arrived, ListView<byte[]> state) throws Exception {
        sensor.used = true;
        if (sensor.journalRoom <= 0) {
            writeSnapshot(sensor, state);
        } else if (arrived != null) {
            byte[] entry = append(arrived, emitter.emitted, state);
            sensor.journalRoom -= entry.length;
            sensor.storedBytes += StateSize.ofEntry(entry);
        }
        metrics.update(sensor);
    }

    void forget(OpenSensor sensor, ListView<byte[]> state) {
        release(sensor);
        state.clear();
        size.add(-sensor.storedBytes);
    }

    private void writeSnapshot(OpenSensor sensor, ListView<byte[]> state) throws Exception {
        boolean cached = recache(sensor);
        buffer.clear();
        List<WaitingRow> waiting = sensor.stream.write(buffer);
        SensorSnapshot snapshot = new SensorSnapshot(
                sensor.key,
                sensor.name,
                columnsFingerprint,
                sensor.quiet,
                cached ? -id : id,
                waiting,
                buffer.getCopyOfBuffer());
        buffer.clear();
        snapshot.write(buffer);
        replaceState(sensor, buffer.getCopyOfBuffer(), state);
        sensor.journalRoom = Math.max(MIN_JOURNAL_BYTES, buffer.length());
        sensor.renumber(waiting);
        if (!cached && buffer.length() > MIN_JOURNAL_BYTES) {
            deferrableBytes.put(sensor.key, buffer.length() / DEFERRAL_DIVISOR);
        }
    }

    private void replaceState(OpenSensor sensor, byte[] snapshot, ListView<byte[]> state) throws Exception {
        state.clear();
        state.add(snapshot);
        size.detectBackEnd(state, snapshot);
        long before = sensor.storedBytes;
        sensor.storedBytes = StateSize.ofSensor(List.of(snapshot));
        size.add(sensor.storedBytes - before);
    }

    /**
     * Caches the sensor if it fits, and returns whether it did. No active sensor is evicted for it: sensors arrive in
     * rotation, so evicting the least recently used one would make every access a miss.
     */
    private boolean recache(OpenSensor sensor) {
        uncache(sensor);
        long bytes = sensor.stream.heapBytes() + RowBuffer.MAX_BYTES_KEPT;
        if (cachedBytes + bytes > cacheBytes.getAsLong()) {
            evictUnused();
            return false;
        }
        sensor.cachedBytes = bytes;
        cachedBytes += bytes;
        cache.put(sensor.key, sensor);
        return true;
    }

    private void release(OpenSensor sensor) {
        metrics.remove(sensor);
        uncache(sensor);
    }

    private void uncache(OpenSensor sensor) {
        cache.remove(sensor.key);
        cachedBytes -= sensor.cachedBytes;
        sensor.cachedBytes = 0;
    }

    private void evictUnused() {
        if (System.nanoTime() - evictedAt < EVICTION_INTERVAL_NANOS) {
            return;
        }
        evictedAt = System.nanoTime();
        for (OpenSensor sensor : List.copyOf(cache.values())) {
            if (!sensor.used) {
                release(sensor);
            }
            sensor.used = false;
        }
    }
}
