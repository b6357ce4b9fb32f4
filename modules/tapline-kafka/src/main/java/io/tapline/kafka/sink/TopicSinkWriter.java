package io.tapline.kafka.sink;

import io.tapline.pipeline.Cleanup;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Wraps the connector's writer, and adds a {@link TransactionProbe} for the last message to each transaction. */
@SuppressWarnings("try") // Flink declares close() to throw any exception.
final class TopicSinkWriter<T>
        implements StatefulSinkWriter<T, KafkaWriterState>, CommittingSinkWriter<T, TransactionCommittable> {
    private final StatefulSinkWriter<T, KafkaWriterState> writer;

    /** The producer's thread sets this. It need not be volatile, since the task reads it only after a flush. */
    private @Nullable RecordMetadata lastSent;

    TopicSinkWriter(KafkaSink<T> sink, WriterInitContext context, Collection<KafkaWriterState> state)
            throws IOException {
        writer = ((SupportsWriterState<T, KafkaWriterState>) sink)
                .restoreWriter(withMetadataConsumer(context, sent -> lastSent = sent), state);
    }

    @Override
    public void write(T record, Context context) throws IOException, InterruptedException {
        writer.write(record, context);
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
        writer.flush(endOfInput);
    }

    @Override
    @SuppressWarnings("unchecked") // The connector's interface for a stateful and committing writer is not public.
    public Collection<TransactionCommittable> prepareCommit() throws IOException, InterruptedException {
        TransactionProbe probe = lastSent == null ? null : TransactionProbe.of(lastSent);
        return ((CommittingSinkWriter<T, KafkaCommittable>) writer)
                .prepareCommit().stream()
                        .map(committable -> new TransactionCommittable(committable, probe))
                        .toList();
    }

    @Override
    public List<KafkaWriterState> snapshotState(long checkpoint) throws IOException {
        return writer.snapshotState(checkpoint);
    }

    @Override
    public void close() {
        // After a failed write, the connector's close throws that failure again.
        Cleanup.closeAll(writer, this::closeLeakedAdminClient);
    }

    /**
     * With pooled ids, the connector opens an admin client and never closes it, so its thread would outlive the task.
     */
    private void closeLeakedAdminClient() throws IllegalAccessException {
        for (Field field : writer.getClass().getDeclaredFields()) {
            if (Admin.class.isAssignableFrom(field.getType())
                    && field.trySetAccessible()
                    && field.get(writer) instanceof Admin admin) {
                admin.close(Duration.ZERO);
            }
        }
    }

    /**
     * Returns a copy of the context whose {@code metadataConsumer} is {@code sent}. The connector's writer passes the
     * offset of each message that it has sent to that consumer.
     */
    private static WriterInitContext withMetadataConsumer(WriterInitContext context, Consumer<RecordMetadata> sent) {
        return (WriterInitContext) Proxy.newProxyInstance(
                WriterInitContext.class.getClassLoader(),
                new Class<?>[] {WriterInitContext.class},
                (proxy, method, arguments) -> method.getName().equals("metadataConsumer")
                        ? Optional.of(sent)
                        : method.invoke(context, arguments));
    }
}
