package io.tapline.sql.internal;

import io.tapline.signal.internal.records.RecordEntry;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.apache.flink.core.memory.MemorySegmentFactory;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.data.binary.BinaryRowData;
import org.apache.flink.table.data.binary.BinarySegmentUtils;
import org.apache.flink.table.data.utils.ProjectedRowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.jspecify.annotations.Nullable;

/** Converts a table's rows to {@link RecordEntry} objects and back. Only this class knows Flink's binary row format. */
final class RowConverter {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final long MAX_MILLIS = Long.MAX_VALUE / NANOS_PER_MILLI - 1;

    /** The values of the PARTITION BY columns, as a binary row. Unlike a sensor's name, it tells NULL from 'null'. */
    record Key(byte[] bytes) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && Arrays.equals(bytes, key.bytes);
        }

        @Override
        public int hashCode() {
            long hash = 0;
            // A binary row is padded to whole words.
            for (int at = 0; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
                hash = Long.rotateLeft((hash + (long) WORD.get(bytes, at)) * 0x9E3779B97F4A7C15L, 29);
            }
            return Long.hashCode(hash);
        }
    }

    private final ColumnPositions columns;
    private final int timePrecision;
    private final int[] emitted;
    private final String[] fields;
    private final ValueConverter[] converters;

    /** The position of each value column in an output row. */
    private final int[] outputPositions;

    private final RowData.FieldGetter[] getters;
    private final RowDataSerializer rowSerializer;
    private final RowDataSerializer keySerializer;
    private final ProjectedRowData keyOfRow;

    RowConverter(ColumnPositions columns) {
        this.columns = columns;
        RowType input = columns.input();
        timePrecision = columns.timePrecision();
        emitted = columns.emitted();
        fields = Arrays.stream(columns.values()).mapToObj(columns::nameOf).toArray(String[]::new);
        converters = Arrays.stream(columns.values())
                .mapToObj(input::getTypeAt)
                .map(ValueConverter::new)
                .toArray(ValueConverter[]::new);
        outputPositions = Arrays.stream(columns.values())
                .map(column -> Arrays.binarySearch(emitted, column))
                .toArray();
        getters = new RowData.FieldGetter[input.getFieldCount()];
        Arrays.setAll(getters, column -> RowData.createFieldGetter(input.getTypeAt(column), column));
        rowSerializer = new RowDataSerializer(input);
        keySerializer = new RowDataSerializer(
                Arrays.stream(columns.keys()).mapToObj(input::getTypeAt).toArray(LogicalType[]::new));
        keyOfRow = ProjectedRowData.from(columns.keys());
    }

    List<String> fields() {
        return List.of(fields);
    }

    int fingerprint() {
        return columns.fingerprint();
    }

    Key keyOf(RowData row) {
        return new Key(copyOf(keySerializer.toBinaryRow(keyOfRow.replaceRow(row))));
    }

    String sensorOf(RowData row) {
        StringJoiner name = new StringJoiner("/");
        for (int column : columns.keys()) {
            Object part = getters[column].getFieldOrNull(row);
            name.add(part instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : String.valueOf(part));
        }
        return name.toString();
    }

    /** Whether the row's time is not NULL, and fits in a {@code long} of nanoseconds since 1970. */
    boolean hasTime(RowData row) {
        return !row.isNullAt(columns.time()) && Math.abs(timeOf(row).getMillisecond()) <= MAX_MILLIS;
    }

    long stampOf(RowData row) {
        TimestampData time = timeOf(row);
        return time.getMillisecond() * NANOS_PER_MILLI + time.getNanoOfMillisecond();
    }

    private TimestampData timeOf(RowData row) {
        return row.getTimestamp(columns.time(), timePrecision);
    }

    byte[] bytesOf(RowData row) {
        return copyOf(rowSerializer.toBinaryRow(row));
    }

    RecordEntry<WaitingRow> entryOf(WaitingRow held) {
        RowData row = open(held);
        double[][] values = new double[converters.length][];
        for (int i = 0; i < values.length; i++) {
            values[i] = converters[i].read(getters[columns.values()[i]].getFieldOrNull(row));
        }
        return new RecordEntry<>(held, stampOf(row), fields, values, null, held.bytes.length);
    }

    /** Builds the output row with the original values. */
    GenericRowData unfiltered(WaitingRow held, @Nullable String rejected) {
        RowData row = open(held);
        GenericRowData output = new GenericRowData(emitted.length + 1);
        for (int i = 0; i < emitted.length; i++) {
            output.setField(i, getters[emitted[i]].getFieldOrNull(row));
        }
        output.setField(emitted.length, StringData.fromString(rejected));
        return output;
    }

    RowData filtered(RecordEntry<WaitingRow> entry, @Nullable String rejected) {
        GenericRowData output = unfiltered(entry.payload(), rejected);
        for (int i = 0; i < converters.length; i++) {
            output.setField(
                    outputPositions[i], converters[i].write(output.getField(outputPositions[i]), entry.values()[i]));
        }
        return output;
    }

    private RowData open(WaitingRow held) {
        BinaryRowData row = new BinaryRowData(getters.length);
        row.pointTo(MemorySegmentFactory.wrap(held.bytes), 0, held.bytes.length);
        return row;
    }

    private static byte[] copyOf(BinaryRowData row) {
        return BinarySegmentUtils.copyToBytes(row.getSegments(), row.getOffset(), row.getSizeInBytes());
    }
}
