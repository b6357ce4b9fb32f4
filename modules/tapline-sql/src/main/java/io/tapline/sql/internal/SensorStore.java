package io.tapline.sql.internal;

import io.tapline.design.internal.Text;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.records.RecordStream;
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
 * after each row. It is therefore a list: a {@link Snapshot}, then a {@link Journal} line for each row since. A row
 * costs one append, and the list is only read when its sensor is not in the cache. Each call is for the current key.
 */
final class SensorStore {
    /** The journal may grow as large as its snapshot, or this, so snapshots cost little for each row. */
    private static final int LEAST_JOURNAL_BYTES = 8192;

    /** A large sensor outside the cache is opened when its journal has reached this part of its snapshot. */
    private static final int UNOPENED_PARTS = 4;

    private static final long SWEEP_NANOS = 60_000_000_000L;

    private final long id = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
    private final Map<Rows.Key, Sensor> cache = new HashMap<>();

    /** For the large sensors outside the cache: the bytes that their journals may still take unopened. */
    private final Map<Rows.Key, Integer> unopenedRoom = new HashMap<>();

    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);
    private final Rows rows;
    private final int columns;
    private final RecordRules rules;
    private final Emitter emitter;
    private final Tally tally;
    private final StateSize size;
    private final LongSupplier cacheBytes;
    private long cachedBytes;
    private long sweptAt = System.nanoTime();

    SensorStore(Rows rows, RecordRules rules, Emitter emitter, Tally tally, StateSize size, LongSupplier cacheBytes) {
        this.rows = rows;
        this.columns = rows.fingerprint();
        this.rules = rules;
        this.emitter = emitter;
        this.tally = tally;
        this.size = size;
        this.cacheBytes = cacheBytes;
    }

    Sensor create(Rows.Key key, String name) {
        return new Sensor(key, name, new RecordStream<>(name, rules, tally.counts, emitter), rows, rules);
    }

    /** Only stores the row, if opening its sensor for each row would take time in the square of the rows that wait. */
    boolean defer(Rows.Key key, byte[] row, ListView<byte[]> state) throws Exception {
        int room = unopenedRoom.isEmpty() ? 0 : unopenedRoom.getOrDefault(key, 0);
        if (room > 0) {
            unopenedRoom.put(key, room - append(row, List.of(), state).length);
        }
        return room > 0;
    }

    private byte[] append(byte[] arrived, List<HeldRow> emitted, ListView<byte[]> state) throws Exception {
        byte[] line = Journal.line(arrived, emitted);
        state.add(line);
        size.add(StateSize.ofLine(line));
        return line;
    }

    /** Takes a sensor out, to be handed to {@link #putBack} or {@link #forget}. */
    @Nullable
    Sensor take(Rows.Key key, ListView<byte[]> state) throws IOException {
        emitter.emitted.clear();
        Sensor sensor = cache.get(key);
        if (sensor != null) {
            return sensor;
        }
        unopenedRoom.remove(key);
        List<byte[]> stored = state.getList();
        return stored.isEmpty() ? null : replay(stored);
    }

    /** For a timer, which Flink does not tell its key. */
    @Nullable
    Sensor take(ListView<byte[]> state) throws Exception {
        for (byte[] snapshot : state.get()) {
            return take(Snapshot.keyOf(snapshot), state);
        }
        return null;
    }

    private Sensor replay(List<byte[]> stored) throws IOException {
        Snapshot snapshot = Snapshot.read(stored.get(0));
        if (snapshot.columns() != columns) {
            throw new IOException("the waiting rows of sensor " + Text.quoted(snapshot.name())
                    + " were stored with other columns. Run the old query from this savepoint, stop it with drain,"
                    + " and start the new one from there");
        }
        List<HeldRow> all = new ArrayList<>(snapshot.rows());
        for (byte[] line : stored.subList(1, stored.size())) {
            Journal.read(line, all);
        }
        RecordStream<HeldRow> stream = RecordStream.read(
                new DataInputDeserializer(snapshot.stream()),
                snapshot.rows(),
                snapshot.name(),
                rules,
                tally.counts,
                emitter);
        Sensor sensor = new Sensor(snapshot.key(), snapshot.name(), stream, rows, rules);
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
    void putBack(Sensor sensor, byte @Nullable [] arrived, ListView<byte[]> state) throws Exception {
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

    void forget(Sensor sensor, ListView<byte[]> state) {
        release(sensor);
        state.clear();
        size.add(-sensor.storedBytes);
    }

    private void writeSnapshot(Sensor sensor, ListView<byte[]> state) throws Exception {
        boolean cached = recache(sensor);
        buffer.clear();
        List<HeldRow> waiting = sensor.stream.write(buffer);
        Snapshot snapshot = new Snapshot(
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

    private void replaceState(Sensor sensor, byte[] snapshot, ListView<byte[]> state) throws Exception {
        state.clear();
        state.add(snapshot);
        size.noteBackEnd(state, snapshot);
        long before = sensor.storedBytes;
        sensor.storedBytes = StateSize.ofSensor(List.of(snapshot));
        size.add(sensor.storedBytes - before);
    }

    /** A sensor that does not fit stays out: evicting another would miss every time when sensors take turns. */
    private boolean recache(Sensor sensor) {
        uncache(sensor);
        long bytes = sensor.stream.heapBytes() + Gathered.MOST_BYTES_KEPT;
        if (cachedBytes + bytes > cacheBytes.getAsLong()) {
            dropUnused();
            return false;
        }
        sensor.cachedBytes = bytes;
        cachedBytes += bytes;
        cache.put(sensor.key, sensor);
        return true;
    }

    private void release(Sensor sensor) {
        tally.discount(sensor);
        uncache(sensor);
    }

    private void uncache(Sensor sensor) {
        cache.remove(sensor.key);
        cachedBytes -= sensor.cachedBytes;
        sensor.cachedBytes = 0;
    }

    private void dropUnused() {
        if (System.nanoTime() - sweptAt < SWEEP_NANOS) {
            return;
        }
        sweptAt = System.nanoTime();
        for (Sensor sensor : List.copyOf(cache.values())) {
            if (!sensor.used) {
                release(sensor);
            }
            sensor.used = false;
        }
    }
}
