package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An append-only buffer for the samples and blocks of many sensors, in arrival order. Each {@link PackerShard} has one.
 *
 * <p>A record's fields are interleaved in one array. A packer writes to all its logs at once, and with a separate array
 * for each field there would be more arrays than the processor can prefetch.
 */
final class ArrivalLog {
    /** The field with the number of samples in its high 32 bits, and the sensor's index in its low 32 bits. */
    private static final int HEAD = 0;

    private static final int TIME = 1;

    /** The field with a single sample's bits, or the offset at which a block's values begin in {@link #blocks}. */
    private static final int VALUE = 2;

    private static final int FIELDS = 3;
    private static final int MIN_CAPACITY = 16;

    private long[] fields = new long[FIELDS * MIN_CAPACITY];
    private double[] blocks = {};
    private @Nullable Origin[] origins = {};
    private int size;
    private int samples;
    private int blockSamples;

    void add(int sensor, long timeNanos, double value, @Nullable Origin origin) {
        append(sensor, 1, timeNanos, Double.doubleToRawLongBits(value), origin);
    }

    void add(int sensor, long timeNanos, double[] values, @Nullable Origin origin) {
        if (values.length == 1) {
            add(sensor, timeNanos, values[0], origin);
            return;
        }
        if (blockSamples + values.length > blocks.length) {
            blocks = Arrays.copyOf(blocks, blockSamples + Math.max(values.length, blockSamples / 2));
        }
        System.arraycopy(values, 0, blocks, blockSamples, values.length);
        append(sensor, values.length, timeNanos, blockSamples, origin);
        blockSamples += values.length;
    }

    private void append(int sensor, int count, long timeNanos, long value, @Nullable Origin origin) {
        int at = FIELDS * size;
        if (at == fields.length) {
            fields = Arrays.copyOf(fields, FIELDS * (size + size / 2));
        }
        fields[at + HEAD] = (long) count << Integer.SIZE | sensor;
        fields[at + TIME] = timeNanos;
        fields[at + VALUE] = value;
        if (origin != null) {
            if (size >= origins.length) {
                origins = Arrays.copyOf(origins, fields.length / FIELDS);
            }
            origins[size] = origin;
        }
        size++;
        samples += count;
    }

    int size() {
        return size;
    }

    int samples() {
        return samples;
    }

    int sensorOf(int record) {
        return (int) fields[FIELDS * record + HEAD];
    }

    /** Appends the record with this index to {@code target}. */
    void copy(int record, RecordBatch<Origin> target) {
        int at = FIELDS * record;
        int count = (int) (fields[at + HEAD] >> Integer.SIZE);
        Origin origin = record < origins.length ? origins[record] : null;
        if (count == 1) {
            target.add(fields[at + TIME], Double.longBitsToDouble(fields[at + VALUE]), origin);
        } else {
            target.add(fields[at + TIME], blocks, (int) fields[at + VALUE], count, origin);
        }
    }

    /** Empties the log. The arrays are reused, unless a burst has left them far too large. */
    void clear() {
        if (fields.length > 16 * FIELDS * (size + MIN_CAPACITY)) {
            fields = new long[FIELDS * MIN_CAPACITY];
            origins = new Origin[0];
        }
        if (blocks.length > 16 * (blockSamples + MIN_CAPACITY)) {
            blocks = new double[0];
        }
        Arrays.fill(origins, 0, Math.min(size, origins.length), null);
        size = 0;
        samples = 0;
        blockSamples = 0;
    }
}
