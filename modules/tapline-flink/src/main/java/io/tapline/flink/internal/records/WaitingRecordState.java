package io.tapline.flink.internal.records;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.records.RecordEntry;
import io.tapline.signal.internal.records.RecordEntryCodec;
import io.tapline.signal.internal.records.RecordStream;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * The keyed state for a sensor's records that wait for their filtered values.
 *
 * <p>The payloads are in a list state of their own, so that Flink can migrate them when the user's class changes. A
 * second list is used only while the sensor is parked (see {@link LazyRecordStream}). Its first element is the
 * serialized stream, and each further one has the times and values of a batch that has been queued since.
 */
final class WaitingRecordState<P> {
    /** Rebuilds a stream from its serialized bytes and its payloads. */
    interface Reader<P> {
        RecordStream<P> read(DataInput in, List<P> payloads) throws IOException;
    }

    private final ListState<P> payloads;
    private final ListState<byte[]> parked;
    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);

    WaitingRecordState(RuntimeContext runtime, TypeInformation<P> payloadType) {
        // Savepoints hold these names, so they must not change.
        payloads = runtime.getListState(new ListStateDescriptor<>("waiting", payloadType));
        parked = runtime.getListState(
                new ListStateDescriptor<>("parked", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
    }

    void storePayloads(List<P> waiting) throws IOException {
        change(() -> payloads.update(waiting));
    }

    List<P> payloads() throws IOException {
        return all(payloads);
    }

    /** Moves the stream into state. It must not be used afterwards. */
    void park(RecordStream<P> stream) throws IOException {
        buffer.clear();
        StateIo.writeNumber(buffer, stream.waitingRecords());
        storePayloads(stream.write(buffer));
        change(() -> parked.add(buffer.getCopyOfBuffer()));
    }

    /** Appends a batch behind the parked stream, without reading the stream. */
    void queue(List<RecordEntry<P>> batch) throws IOException {
        buffer.clear();
        RecordEntryCodec codec = new RecordEntryCodec();
        List<P> added = new ArrayList<>(batch.size());
        for (RecordEntry<P> entry : batch) {
            added.add(entry.payload());
            StateIo.writeNumber(buffer, entry.bytes());
            codec.write(buffer, entry.timeNanos(), entry.fields(), entry.values(), entry.origin());
        }
        change(() -> payloads.addAll(added));
        change(() -> parked.add(buffer.getCopyOfBuffer()));
    }

    /** Removes the parked stream from state, and feeds it the queued records. */
    RecordStream<P> unpark(Reader<P> reader) throws IOException {
        List<P> waiting = all(payloads);
        List<byte[]> parts = all(parked);
        clear();
        DataInputDeserializer in = new DataInputDeserializer(parts.get(0));
        int own = StateIo.readCount(in);
        RecordStream<P> stream = reader.read(in, waiting.subList(0, own));
        Iterator<P> queued = waiting.listIterator(own);
        for (byte[] batch : parts.subList(1, parts.size())) {
            in.setBuffer(batch);
            RecordEntryCodec codec = new RecordEntryCodec();
            while (in.available() > 0) {
                stream.add(codec.read(in, queued.next(), StateIo.readCount(in)));
            }
        }
        stream.flush();
        return stream;
    }

    void clear() {
        payloads.clear();
        parked.clear();
    }

    private static <T> List<T> all(ListState<T> state) throws IOException {
        List<T> all = new ArrayList<>();
        try {
            state.get().forEach(all::add);
        } catch (Exception e) {
            throw new IOException("cannot read a sensor's waiting records", e);
        }
        return all;
    }

    private static void change(ThrowingRunnable<Exception> change) throws IOException {
        try {
            change.run();
        } catch (Exception e) {
            throw new IOException("cannot store a sensor's waiting records", e);
        }
    }
}
