package io.tapline.sql.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;

/** Buffers a sensor's latest rows in one array. With many sensors, an object for each row would cost a cache miss. */
final class RowBuffer {
    /** An array that has grown beyond this is dropped once it has been drained. */
    static final int MAX_BYTES_KEPT = 8192;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final byte[] EMPTY = {};

    /** The rows, each preceded by its length. */
    private byte[] array = EMPTY;

    private int end;
    private int count;

    void add(byte[] row) {
        int start = end + Integer.BYTES;
        if (start + row.length > array.length) {
            array = Arrays.copyOf(array, Math.max(start + row.length, 2 * array.length));
        }
        INT.set(array, end, row.length);
        System.arraycopy(row, 0, array, start, row.length);
        end = start + row.length;
        count++;
    }

    int count() {
        return count;
    }

    int bytes() {
        return end;
    }

    void drain(Consumer<byte[]> action) {
        for (int at = 0; at < end; ) {
            int start = at + Integer.BYTES;
            at = start + (int) INT.get(array, at);
            action.accept(Arrays.copyOfRange(array, start, at));
        }
        end = 0;
        count = 0;
        if (array.length > MAX_BYTES_KEPT) {
            array = EMPTY;
        }
    }
}
