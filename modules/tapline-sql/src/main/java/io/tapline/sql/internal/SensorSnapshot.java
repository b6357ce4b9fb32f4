package io.tapline.sql.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;

/**
 * All of a sensor at one moment, as it is stored.
 *
 * @param columns the {@link ColumnPositions#fingerprint} of the table
 * @param quiet whether no row has come since the sensor's timer last fired
 * @param countedBy the id of the store that wrote this, and has it in its {@link StateSize}. It is positive if that
 *     store's gauges go on counting the rows while they are in state, and otherwise negated, or 0.
 */
record SensorSnapshot(
        RowConverter.Key key,
        String name,
        int columns,
        boolean quiet,
        long countedBy,
        List<HeldRow> rows,
        byte[] stream) {
    /** To change a stored byte here, in a {@link HeldRow} or in the {@link JournalEntry}, raise it and keep reading the old. */
    private static final int FORMAT = 1;

    void write(DataOutput out) throws IOException {
        out.writeByte(FORMAT);
        writeBytes(key.bytes(), out);
        writeBytes(name.getBytes(UTF_8), out);
        out.writeInt(columns);
        out.writeBoolean(quiet);
        out.writeLong(countedBy);
        out.writeInt(rows.size());
        for (HeldRow row : rows) {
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

    private static List<HeldRow> readRows(DataInput in) throws IOException {
        List<HeldRow> rows = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            rows.add(HeldRow.read(in));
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
