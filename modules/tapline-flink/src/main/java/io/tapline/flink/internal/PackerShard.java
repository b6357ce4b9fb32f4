package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The waiting records of some of a packer's sensors. They are logged as they arrive, and sorted by sensor only when they
 * leave: in a large fleet, a map with arrays for each sensor would cost six cache misses for each sample.
 */
final class PackerShard {
    private static final int LEAST_ROOM = 16;
    private static final int SHARE_BITS = Integer.numberOfTrailingZeros(Packer.SHARES);

    private final ArrivalLog log = new ArrivalLog();
    private String[] names = new String[LEAST_ROOM];
    private int sensors;

    /** An open hash table, at most half full. A cell has a sensor's hash above its number plus one, or is 0. */
    private long[] table = new long[2 * LEAST_ROOM];

    /** The share of a sensor with this {@link #scatter hash}. Its other bits choose the cell. */
    static int of(int hash) {
        return hash >>> (Integer.SIZE - SHARE_BITS);
    }

    /** Its high bits give the order in which sensors leave. */
    static int scatter(String sensor) {
        return sensor.hashCode() * 0x9E3779B9;
    }

    void add(String sensor, long timeNanos, double value, @Nullable Origin origin) {
        log.add(numberOf(sensor), timeNanos, value, origin);
    }

    void add(String sensor, long timeNanos, double[] values, @Nullable Origin origin) {
        log.add(numberOf(sensor), timeNanos, values, origin);
    }

    /** The cell at which the search for a sensor begins. */
    long homeOf(int hash) {
        return table[home(hash)];
    }

    private int home(int hash) {
        return (hash << SHARE_BITS) >>> Integer.numberOfLeadingZeros(table.length - 1);
    }

    boolean has(String sensor) {
        return sensors > 0 && table[slotOf(sensor)] != 0;
    }

    int samples() {
        return log.samples();
    }

    /** Hands on each sensor's records in {@code batch}, and is then empty. */
    void drain(RecordBatch<Origin> batch, BiConsumer<String, RecordBatch<Origin>> action) {
        if (sensors == 0) {
            return;
        }
        int[] next = firstPlaces();
        int[] sorted = new int[log.size()];
        for (int record = 0; record < sorted.length; record++) {
            sorted[next[log.sensorOf(record)]++] = record;
        }
        int place = 0;
        for (long cell : table) {
            if (cell != 0) {
                int sensor = (int) cell - 1;
                for (; place < next[sensor]; place++) {
                    log.copy(sorted[place], batch);
                }
                action.accept(names[sensor], batch);
                batch.clear();
            }
        }
        clear();
    }

    /** Where each sensor's records begin, once they are in the order of the table. */
    private int[] firstPlaces() {
        int[] places = new int[sensors];
        for (int record = 0; record < log.size(); record++) {
            places[log.sensorOf(record)]++;
        }
        int place = 0;
        for (long cell : table) {
            if (cell != 0) {
                int records = places[(int) cell - 1];
                places[(int) cell - 1] = place;
                place += records;
            }
        }
        return places;
    }

    /** Keeps its arrays, unless a burst has left them far too large. */
    private void clear() {
        if (names.length > 16 * (sensors + LEAST_ROOM)) {
            names = new String[LEAST_ROOM];
            table = new long[2 * LEAST_ROOM];
        }
        log.clear();
        Arrays.fill(table, 0);
        sensors = 0;
    }

    private int numberOf(String sensor) {
        int slot = slotOf(sensor);
        return table[slot] == 0 ? enter(sensor, slot) : (int) table[slot] - 1;
    }

    private int enter(String sensor, int slot) {
        names[sensors++] = sensor;
        table[slot] = (long) scatter(sensor) << Integer.SIZE | sensors;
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
        int hash = scatter(sensor);
        int mask = table.length - 1;
        int slot = home(hash);
        for (long cell = table[slot]; cell != 0; cell = table[slot]) {
            if (cell >> Integer.SIZE == hash && sensor.equals(names[(int) cell - 1])) {
                break;
            }
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
