package io.tapline.flink.internal.records;

import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.ShuffleRecord.Parcel;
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

/** Gathers the user's own records as bytes, so that it keeps no object which Flink or the user may reuse. */
public final class RecordPacker<P> extends Packer {
    /** Bounds the memory, and what a checkpoint barrier has to wait for. */
    private static final int MOST_BYTES = 8 << 20;

    /** A parcel of this size goes at once. */
    private static final int LARGE_PARCEL = 64 << 10;

    /** What a sensor costs besides its records' bytes. */
    private static final int BYTES_PER_SENSOR = 256;

    private static final class Bag {
        final DataOutputSerializer out = new DataOutputSerializer(BYTES_PER_SENSOR);
        RecordEntryCodec entries = new RecordEntryCodec();
    }

    private final TypeSerializer<P> payloads;
    private final Map<String, Bag> bySensor = new LinkedHashMap<>();
    private long bytes;

    RecordPacker(TypeSerializer<P> payloads, Outlet outlet) {
        super(outlet);
        this.payloads = payloads;
    }

    /** Takes the parts of an {@link RecordEntry}. It keeps only {@code fields}, which must not change. */
    public void record(
            String sensor, long timeNanos, String[] fields, double[][] values, @Nullable Origin origin, P payload) {
        Bag bag = bySensor.computeIfAbsent(sensor, name -> new Bag());
        int before = bag.out.length();
        try {
            payloads.serialize(payload, bag.out);
            bag.entries.write(bag.out, timeNanos, fields, values, origin);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes += bag.out.length() - before + (before == 0 ? BYTES_PER_SENSOR : 0);
        if (bag.out.length() >= LARGE_PARCEL) {
            send(sensor, bag);
            bySensor.remove(sensor);
        }
    }

    static <P> void unpack(Parcel parcel, TypeSerializer<P> payloads, Consumer<RecordEntry<P>> action)
            throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(parcel.bytes(), 0, parcel.length());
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
        return bytes >= MOST_BYTES;
    }

    /** A bag is kept for the next round if it was well used in this one. */
    @Override
    public void flush() {
        bySensor.entrySet().removeIf(entry -> {
            Bag bag = entry.getValue();
            boolean isWasteful = bag.out.getSharedBuffer().length > 8L * bag.out.length();
            if (bag.out.length() > 0) {
                send(entry.getKey(), bag);
            }
            return isWasteful;
        });
    }

    private void send(String sensor, Bag bag) {
        outlet.send(new Parcel(sensor, bag.out.getSharedBuffer(), bag.out.length()));
        bytes -= bag.out.length() + BYTES_PER_SENSOR;
        bag.out.clear();
        bag.entries = new RecordEntryCodec();
    }
}
