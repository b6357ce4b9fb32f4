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
 * The current key's waiting records. Payloads are a state of their own, so that Flink can migrate them when the user's
 * class changes. A parked sensor also has its stream here, followed by the entries of each batch that has queued since.
 */
final class WaitingRecordState<P> {
    /** Makes a stream of its stored bytes, and of the payloads that it had. */
    interface Reader<P> {
        RecordStream<P> read(DataInput in, List<P> payloads) throws IOException;
    }

    private final ListState<P> payloads;
    private final ListState<byte[]> parked;
    private final DataOutputSerializer buffer = new DataOutputSerializer(1024);

    WaitingRecordState(RuntimeContext runtime, TypeInformation<P> payloadType) {
        // The names are in savepoints.
        payloads = runtime.getListState(new ListStateDescriptor<>("waiting", payloadType));
        parked = runtime.getListState(
                new ListStateDescriptor<>("parked", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
    }

    void keep(List<P> waiting) throws IOException {
        change(() -> payloads.update(waiting));
    }

    List<P> payloads() throws IOException {
        return all(payloads);
    }

    /** Nothing may use the stream afterwards. */
    void park(RecordStream<P> stream) throws IOException {
        buffer.clear();
        StateIo.writeNumber(buffer, stream.waitingRecords());
        keep(stream.write(buffer));
        change(() -> parked.add(buffer.getCopyOfBuffer()));
    }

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

    /** Takes the parked stream out, and gives it the queue. */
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
