package io.tapline.signal.internal.records;

import io.tapline.signal.Origin;
import org.jspecify.annotations.Nullable;

/**
 * One of the user's records, with the numbers that were read from it.
 *
 * @param fields never changed, so records may share the array
 * @param values for each field one number or a block, with NaN for a null. They are replaced in place by the outputs,
 *     where NaN means that the record keeps what it has.
 * @param bytes the payload's size, which counts against the limit for waiting records
 */
public record RecordEntry<P>(
        P payload,
        long timeNanos,
        String[] fields,
        double[][] values,
        @Nullable Origin origin,
        int bytes) {
    static final int BYTES_PER_RECORD = 160;
    static final int BYTES_PER_FIELD = 56;

    /** An estimate of the heap that this takes while it waits. */
    long heapBytes() {
        long all = BYTES_PER_RECORD + (long) bytes;
        for (double[] block : values) {
            all += BYTES_PER_FIELD + (long) Double.BYTES * block.length;
        }
        return all;
    }

    /** The name under which a field is matched with a rule, and reported. */
    public static String nameOf(String sensor, String field) {
        return sensor.isEmpty() || field.isEmpty() ? sensor + field : sensor + "/" + field;
    }
}
