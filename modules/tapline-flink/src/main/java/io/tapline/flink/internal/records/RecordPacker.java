package io.tapline.flink.internal.records;

import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.ShuffleRecord.SerializedRecords;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.records.RecordEntry;
import io.tapline.signal.internal.records.RecordEntryCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The packer for the user's own records. It serializes each one at once, so that it keeps no object that Flink or the
 * user's code may reuse.
 */
public final class RecordPacker<P> extends Packer {
    /** Limits the packer's memory, and the data that a checkpoint barrier has to wait behind. */
    private static final int MAX_BYTES = 8 << 20;

    /** A sensor's buffer is sent as soon as it reaches this size. */
    private static final int LARGE_BUFFER_BYTES = 64 << 10;

    /** The estimated overhead of one sensor's buffer. */
    private static final int BYTES_PER_SENSOR = 256;

    private static final class SensorBuffer {
        final DataOutputSerializer out = new DataOutputSerializer(BYTES_PER_SENSOR);
        RecordEntryCodec entries = new RecordEntryCodec();
    }

    private final TypeSerializer<P> payloads;
    private final Map<String, SensorBuffer> bySensor = new LinkedHashMap<>();
    private long bytes;

    RecordPacker(TypeSerializer<P> payloads, Output output) {
        super(output);
        this.payloads = payloads;
    }

    /**
     * Adds a record, given as the parts of a {@link RecordEntry}. Only {@code fields} is kept, so it must not change.
     */
    public void record(
            String sensor, long timeNanos, String[] fields, double[][] values, @Nullable Origin origin, P payload) {
        SensorBuffer buffer = bySensor.computeIfAbsent(sensor, name -> new SensorBuffer());
        int before = buffer.out.length();
        try {
            payloads.serialize(payload, buffer.out);
            buffer.entries.write(buffer.out, timeNanos, fields, values, origin);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes += buffer.out.length() - before + (before == 0 ? BYTES_PER_SENSOR : 0);
        if (buffer.out.length() >= LARGE_BUFFER_BYTES) {
            send(sensor, buffer);
            bySensor.remove(sensor);
        }
    }

    /** Reads back the records that a packer has sent. */
    static <P> void unpack(SerializedRecords records, TypeSerializer<P> payloads, Consumer<RecordEntry<P>> action)
            throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(records.bytes(), 0, records.length());
        RecordEntryCodec entries = new RecordEntryCodec();
        for (int left = in.available(); left > 0; left = in.available()) {
            P payload = payloads.deserialize(in);
            action.accept(entries.read(in, payload, left - in.available()));
        }
    }

    @Override
    public boolean isEmpty() {
        return bytes == 0;
    }

    @Override
    public boolean isFull() {
        return bytes >= MAX_BYTES;
    }

    /** A sensor's buffer is kept for reuse only if at least an eighth of it was filled. */
    @Override
    public void flush() {
        bySensor.entrySet().removeIf(entry -> {
            SensorBuffer buffer = entry.getValue();
            boolean isWasteful = buffer.out.getSharedBuffer().length > 8L * buffer.out.length();
            if (buffer.out.length() > 0) {
                send(entry.getKey(), buffer);
            }
            return isWasteful;
        });
    }

    private void send(String sensor, SensorBuffer buffer) {
        output.send(new SerializedRecords(sensor, buffer.out.getSharedBuffer(), buffer.out.length()));
        bytes -= buffer.out.length() + BYTES_PER_SENSOR;
        buffer.out.clear();
        buffer.entries = new RecordEntryCodec();
    }
}
