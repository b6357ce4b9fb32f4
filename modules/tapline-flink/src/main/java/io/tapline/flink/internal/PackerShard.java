package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Buffers the records of those sensors of a {@link SamplePacker} whose hashes start with the same bits.
 *
 * <p>Records are appended to one log as they arrive, and are grouped by sensor only when the shard is flushed. With
 * many sensors, a map with separate arrays for each would cost six cache misses per sample.
 */
final class PackerShard {
    private static final int MIN_CAPACITY = 16;
    private static final int SHARD_BITS = Integer.numberOfTrailingZeros(Packer.SHARDS);

    private final ArrivalLog log = new ArrivalLog();
    private String[] names = new String[MIN_CAPACITY];
    private int sensors;

    /**
     * Maps a sensor's name to its index in {@link #names}, by linear probing. It is at most half full. A cell has the
     * hash in its high 32 bits and the index plus one in its low 32 bits, or is 0 if it is empty.
     */
    private long[] table = new long[2 * MIN_CAPACITY];

    /**
     * The shard for a sensor with this {@link #hash}. The top bits choose the shard, and the next ones the table slot.
     */
    static int shardOf(int hash) {
        return hash >>> (Integer.SIZE - SHARD_BITS);
    }

    /** Spreads a name's hash code into the high bits. Sensors are flushed roughly in the order of this hash. */
    static int hash(String sensor) {
        return sensor.hashCode() * 0x9E3779B9;
    }

    void add(String sensor, long timeNanos, double value, @Nullable Origin origin) {
        log.add(indexOf(sensor), timeNanos, value, origin);
    }

    void add(String sensor, long timeNanos, double[] values, @Nullable Origin origin) {
        log.add(indexOf(sensor), timeNanos, values, origin);
    }

    /** Loads the first table cell that a lookup of this hash will read, to bring it into the processor's cache. */
    long prefetch(int hash) {
        return table[firstSlot(hash)];
    }

    private int firstSlot(int hash) {
        return (hash << SHARD_BITS) >>> Integer.numberOfLeadingZeros(table.length - 1);
    }

    boolean has(String sensor) {
        return sensors > 0 && table[slotOf(sensor)] != 0;
    }

    int samples() {
        return log.samples();
    }

    /** Passes each sensor's records to {@code action}, reusing {@code batch} for all of them, and empties the shard. */
    void drain(RecordBatch<Origin> batch, BiConsumer<String, RecordBatch<Origin>> action) {
        if (sensors == 0) {
            return;
        }
        // A counting sort groups the records by sensor, and keeps each sensor's arrival order.
        int[] next = startPositions();
        int[] sorted = new int[log.size()];
        for (int record = 0; record < sorted.length; record++) {
            sorted[next[log.sensorOf(record)]++] = record;
        }
        int position = 0;
        for (long cell : table) {
            if (cell != 0) {
                int sensor = (int) cell - 1;
                for (; position < next[sensor]; position++) {
                    log.copy(sorted[position], batch);
                }
                action.accept(names[sensor], batch);
                batch.clear();
            }
        }
        clear();
    }

    /** For each sensor, the position of its first record once the records are grouped in the table's order. */
    private int[] startPositions() {
        int[] positions = new int[sensors];
        for (int record = 0; record < log.size(); record++) {
            positions[log.sensorOf(record)]++;
        }
        int position = 0;
        for (long cell : table) {
            if (cell != 0) {
                int records = positions[(int) cell - 1];
                positions[(int) cell - 1] = position;
                position += records;
            }
        }
        return positions;
    }

    /** Empties the shard. The arrays are reused, unless a burst has left them far too large. */
    private void clear() {
        if (names.length > 16 * (sensors + MIN_CAPACITY)) {
            names = new String[MIN_CAPACITY];
            table = new long[2 * MIN_CAPACITY];
        }
        log.clear();
        Arrays.fill(table, 0);
        sensors = 0;
    }

    private int indexOf(String sensor) {
        int slot = slotOf(sensor);
        return table[slot] == 0 ? addSensor(sensor, slot) : (int) table[slot] - 1;
    }

    private int addSensor(String sensor, int slot) {
        names[sensors++] = sensor;
        table[slot] = (long) hash(sensor) << Integer.SIZE | sensors;
        if (sensors == names.length) {
            grow();
        }
        return sensors - 1;
    }

    private void grow() {
        long[] cells = table;
        names = Arrays.copyOf(names, 2 * sensors);
        table = new long[2 * names.length];
        for (long cell : cells) {
            if (cell != 0) {
                table[slotOf(names[(int) cell - 1])] = cell;
            }
        }
    }

    private int slotOf(String sensor) {
        int hash = hash(sensor);
        int mask = table.length - 1;
        int slot = firstSlot(hash);
        for (long cell = table[slot]; cell != 0; cell = table[slot]) {
            if (cell >> Integer.SIZE == hash && sensor.equals(names[(int) cell - 1])) {
                break;
            }
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
