package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.Records;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The waiting records of some of a packer's sensors. They are logged as they arrive, and sorted by sensor only when they
 * leave: in a large fleet, a map with arrays for each sensor would cost six cache misses for each sample.
 */
final class Share {
    private static final int NONE = -1;
    private static final int LEAST_ROOM = 16;
    private static final int SHARE_BITS = Integer.numberOfTrailingZeros(Packing.SHARES);

    private Records<Origin> log = new Records<>();

    /** For each record, its sensor's number; while they are being sent, the sensor's next record. */
    private int[] links = new int[LEAST_ROOM];

    private String[] names = new String[LEAST_ROOM];
    private int sensors;

    /** An open hash table, at most half full. A cell has a sensor's hash above its number plus one, or is 0. */
    private long[] table = new long[2 * LEAST_ROOM];

    /** The share that a sensor belongs to. The hash's other bits choose its cell. */
    static int of(String sensor) {
        return scatter(sensor) >>> (Integer.SIZE - SHARE_BITS);
    }

    /** Its high bits give the order in which sensors leave. */
    static int scatter(String sensor) {
        return sensor.hashCode() * 0x9E3779B9;
    }

    void add(String sensor, long timeNanos, double value, @Nullable Origin origin) {
        link(sensor);
        log.add(timeNanos, value, origin);
    }

    void add(String sensor, long timeNanos, double[] values, @Nullable Origin origin) {
        link(sensor);
        log.add(timeNanos, values, 0, values.length, origin);
    }

    /** The cell at which the search for a sensor begins. */
    long homeOf(String sensor) {
        return table[home(scatter(sensor))];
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
    void drain(Records<Origin> batch, BiConsumer<String, Records<Origin>> action) {
        if (sensors == 0) {
            return;
        }
        int[] first = new int[sensors];
        Arrays.fill(first, NONE);
        for (int record = log.size() - 1; record >= 0; record--) {
            int sensor = links[record];
            links[record] = first[sensor];
            first[sensor] = record;
        }
        for (long cell : table) {
            if (cell != 0) {
                int sensor = (int) cell - 1;
                for (int record = first[sensor]; record != NONE; record = links[record]) {
                    batch.add(log, record);
                }
                action.accept(names[sensor], batch);
                batch.clear();
            }
        }
        clear();
    }

    /** Keeps its arrays, unless a burst has left them far too large. */
    private void clear() {
        if (log.values().length > 16 * (log.samples() + LEAST_ROOM)) {
            log = new Records<>();
            links = new int[LEAST_ROOM];
        }
        if (names.length > 16 * (sensors + LEAST_ROOM)) {
            names = new String[LEAST_ROOM];
            table = new long[2 * LEAST_ROOM];
        }
        log.clear();
        Arrays.fill(table, 0);
        sensors = 0;
    }

    private void link(String sensor) {
        if (log.size() == links.length) {
            links = Arrays.copyOf(links, 2 * links.length);
        }
        int slot = slotOf(sensor);
        links[log.size()] = table[slot] == 0 ? enter(sensor, slot) : (int) table[slot] - 1;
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
