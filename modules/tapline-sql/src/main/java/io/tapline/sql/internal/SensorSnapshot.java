package io.tapline.sql.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;

/**
 * A sensor's complete state at one moment. It is the first element of the list that {@link JournalStore} keeps.
 *
 * @param columnsFingerprint the {@link ColumnPositions#fingerprint} of the table
 * @param quiet whether no row has arrived since the sensor's timer last fired
 * @param countedBy two facts in one number, which keep a sensor from being counted twice when it is read back. The
 *     absolute value is the random, positive id of the store that wrote the snapshot; that store's {@link StateSize}
 *     includes the sensor. The sign is positive if the sensor was not cached, so that the store's gauges still include
 *     it when it is read. It is negative if the sensor was cached: such a one is read only after its eviction, which
 *     took it out of the gauges. Zero matches no store.
 */
record SensorSnapshot(
        RowConverter.Key key,
        String name,
        int columnsFingerprint,
        boolean quiet,
        long countedBy,
        List<WaitingRow> rows,
        byte[] stream) {
    /**
     * To change a stored byte here, in {@link WaitingRow} or in {@link JournalEntry}, raise this and keep reading the
     * old format.
     */
    private static final int FORMAT = 1;

    boolean isInStateSizeOf(long storeId) {
        return Math.abs(countedBy) == storeId;
    }

    boolean isInGaugesOf(long storeId) {
        return countedBy == storeId;
    }

    void write(DataOutput out) throws IOException {
        out.writeByte(FORMAT);
        writeBytes(key.bytes(), out);
        writeBytes(name.getBytes(UTF_8), out);
        out.writeInt(columnsFingerprint);
        out.writeBoolean(quiet);
        out.writeLong(countedBy);
        out.writeInt(rows.size());
        for (WaitingRow row : rows) {
            row.write(out);
        }
        writeBytes(stream, out);
    }

    static SensorSnapshot read(byte[] stored) throws IOException {
        DataInput in = new DataInputDeserializer(stored);
        return new SensorSnapshot(
                readKey(in),
                new String(readBytes(in), UTF_8),
                in.readInt(),
                in.readBoolean(),
                in.readLong(),
                readRows(in),
                readBytes(in));
    }

    static RowConverter.Key keyOf(byte[] stored) throws IOException {
        return readKey(new DataInputDeserializer(stored));
    }

    private static RowConverter.Key readKey(DataInput in) throws IOException {
        int format = in.readByte();
        if (format != FORMAT) {
            throw new IOException("the state has format " + format + ", and was written by a later Tapline");
        }
        return new RowConverter.Key(readBytes(in));
    }

    private static List<WaitingRow> readRows(DataInput in) throws IOException {
        List<WaitingRow> rows = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            rows.add(WaitingRow.read(in));
        }
        return rows;
    }

    static void writeBytes(byte[] bytes, DataOutput out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static byte[] readBytes(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }
}
