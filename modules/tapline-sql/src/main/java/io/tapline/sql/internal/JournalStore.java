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
 * Keeps sensors in keyed state, behind a cache. A table function is not told of checkpoints, so state must be whole
 * after each row. It is therefore a list: a {@link SensorSnapshot}, then a {@link JournalEntry} line for each row since. A row
 * costs one append, and the list is only read when its sensor is not in the cache. Each call is for the current key.
 */
final class JournalStore {
    /** The journal may grow as large as its snapshot, or this, so snapshots cost little for each row. */
    private static final int LEAST_JOURNAL_BYTES = 8192;

    /** A large sensor outside the cache is opened when its journal has reached this part of its snapshot. */
    private static final int UNOPENED_PARTS = 4;

    private static final long SWEEP_NANOS = 60_000_000_000L;

    private final long id = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
    private final Map<RowConverter.Key, OpenSensor> cache = new HashMap<>();

    /** For the large sensors outside the cache: the bytes that their journals may still take unopened. */
    private final Map<RowConverter.Key, Integer> unopenedRoom = new HashMap<>();

    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);
    private final RowConverter rows;
    private final int columns;
    private final RecordRules rules;
    private final RowEmitter emitter;
    private final FunctionMetrics tally;
    private final StateSize size;
    private final LongSupplier cacheBytes;
    private long cachedBytes;
    private long sweptAt = System.nanoTime();

    JournalStore(
            RowConverter rows,
            RecordRules rules,
            RowEmitter emitter,
            FunctionMetrics tally,
            StateSize size,
            LongSupplier cacheBytes) {
        this.rows = rows;
        this.columns = rows.fingerprint();
        this.rules = rules;
        this.emitter = emitter;
        this.tally = tally;
        this.size = size;
        this.cacheBytes = cacheBytes;
    }

    OpenSensor create(RowConverter.Key key, String name) {
        return new OpenSensor(key, name, new RecordStream<>(name, rules, tally.counts, emitter), rows, rules);
    }

    /** Only stores the row, if opening its sensor for each row would take time in the square of the rows that wait. */
    boolean defer(RowConverter.Key key, byte[] row, ListView<byte[]> state) throws Exception {
        int room = unopenedRoom.isEmpty() ? 0 : unopenedRoom.getOrDefault(key, 0);
        if (room > 0) {
            unopenedRoom.put(key, room - append(row, List.of(), state).length);
        }
        return room > 0;
    }

    private byte[] append(byte[] arrived, List<HeldRow> emitted, ListView<byte[]> state) throws Exception {
        byte[] line = JournalEntry.line(arrived, emitted);
        state.add(line);
        size.add(StateSize.ofLine(line));
        return line;
    }

    /** Takes a sensor out, to be handed to {@link #putBack} or {@link #forget}. */
    @Nullable
    OpenSensor take(RowConverter.Key key, ListView<byte[]> state) throws IOException {
        emitter.emitted.clear();
        OpenSensor sensor = cache.get(key);
        if (sensor != null) {
            return sensor;
        }
        unopenedRoom.remove(key);
        List<byte[]> stored = state.getList();
        return stored.isEmpty() ? null : replay(stored);
    }

    /** For a timer, which Flink does not tell its key. */
    @Nullable
    OpenSensor take(ListView<byte[]> state) throws Exception {
        for (byte[] snapshot : state.get()) {
            return take(SensorSnapshot.keyOf(snapshot), state);
        }
        return null;
    }

    private OpenSensor replay(List<byte[]> stored) throws IOException {
        SensorSnapshot snapshot = SensorSnapshot.read(stored.get(0));
        if (snapshot.columns() != columns) {
            throw new IOException("the waiting rows of sensor " + Text.quoted(snapshot.name())
                    + " were stored with other columns. Run the old query from this savepoint, stop it with drain,"
                    + " and start the new one from there");
        }
        List<HeldRow> all = new ArrayList<>(snapshot.rows());
        for (byte[] line : stored.subList(1, stored.size())) {
            JournalEntry.read(line, all);
        }
        RecordStream<HeldRow> stream = RecordStream.read(
                new DataInputDeserializer(snapshot.stream()),
                snapshot.rows(),
                snapshot.name(),
                rules,
                tally.counts,
                emitter);
        OpenSensor sensor = new OpenSensor(snapshot.key(), snapshot.name(), stream, rows, rules);
        sensor.quiet = snapshot.quiet();
        if (snapshot.countedBy() == id) {
            tally.adopt(sensor);
        }
        if (Math.abs(snapshot.countedBy()) == id) {
            sensor.storedBytes = StateSize.ofSensor(stored);
        }
        all.subList(snapshot.rows().size(), all.size()).forEach(sensor::feed);
        sensor.filter();
        return sensor;
    }

    /**
     * Stores what has happened since the sensor was taken: at most one row has {@code arrived}. A snapshot has no
     * place for gathered rows, so a sensor with no room in its journal must have filtered them.
     */
    void putBack(OpenSensor sensor, byte @Nullable [] arrived, ListView<byte[]> state) throws Exception {
        sensor.used = true;
        if (sensor.journalRoom <= 0) {
            writeSnapshot(sensor, state);
        } else if (arrived != null) {
            byte[] line = append(arrived, emitter.emitted, state);
            sensor.journalRoom -= line.length;
            sensor.storedBytes += StateSize.ofLine(line);
        }
        tally.count(sensor);
    }

    void forget(OpenSensor sensor, ListView<byte[]> state) {
        release(sensor);
        state.clear();
        size.add(-sensor.storedBytes);
    }

    private void writeSnapshot(OpenSensor sensor, ListView<byte[]> state) throws Exception {
        boolean cached = recache(sensor);
        buffer.clear();
        List<HeldRow> waiting = sensor.stream.write(buffer);
        SensorSnapshot snapshot = new SensorSnapshot(
                sensor.key, sensor.name, columns, sensor.quiet, cached ? -id : id, waiting, buffer.getCopyOfBuffer());
        buffer.clear();
        snapshot.write(buffer);
        replaceState(sensor, buffer.getCopyOfBuffer(), state);
        sensor.journalRoom = Math.max(LEAST_JOURNAL_BYTES, buffer.length());
        sensor.renumber(waiting);
        if (!cached && buffer.length() > LEAST_JOURNAL_BYTES) {
            unopenedRoom.put(sensor.key, buffer.length() / UNOPENED_PARTS);
        }
    }

    private void replaceState(OpenSensor sensor, byte[] snapshot, ListView<byte[]> state) throws Exception {
        state.clear();
        state.add(snapshot);
        size.noteBackEnd(state, snapshot);
        long before = sensor.storedBytes;
        sensor.storedBytes = StateSize.ofSensor(List.of(snapshot));
        size.add(sensor.storedBytes - before);
    }

    /** A sensor that does not fit stays out: evicting another would miss every time when sensors take turns. */
    private boolean recache(OpenSensor sensor) {
        uncache(sensor);
        long bytes = sensor.stream.heapBytes() + RowBuffer.MOST_BYTES_KEPT;
        if (cachedBytes + bytes > cacheBytes.getAsLong()) {
            dropUnused();
            return false;
        }
        sensor.cachedBytes = bytes;
        cachedBytes += bytes;
        cache.put(sensor.key, sensor);
        return true;
    }

    private void release(OpenSensor sensor) {
        tally.discount(sensor);
        uncache(sensor);
    }

    private void uncache(OpenSensor sensor) {
        cache.remove(sensor.key);
        cachedBytes -= sensor.cachedBytes;
        sensor.cachedBytes = 0;
    }

    private void dropUnused() {
        if (System.nanoTime() - sweptAt < SWEEP_NANOS) {
            return;
        }
        sweptAt = System.nanoTime();
        for (OpenSensor sensor : List.copyOf(cache.values())) {
            if (!sensor.used) {
                release(sensor);
            }
            sensor.used = false;
        }
    }
}
