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

/** The connector's writer, whose transactions each get their last message as a {@link TransactionProbe}. */
@SuppressWarnings("try") // Flink declares close() to throw any exception.
final class TopicSinkWriter<T>
        implements StatefulSinkWriter<T, KafkaWriterState>, CommittingSinkWriter<T, TransactionCommittable> {
    private final StatefulSinkWriter<T, KafkaWriterState> writer;

    /** Set in the producer's thread, and read after a flush, which makes it visible. */
    private @Nullable RecordMetadata lastSent;

    TopicSinkWriter(KafkaSink<T> sink, WriterInitContext context, Collection<KafkaWriterState> state)
            throws IOException {
        writer = ((SupportsWriterState<T, KafkaWriterState>) sink)
                .restoreWriter(telling(context, sent -> lastSent = sent), state);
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
    @SuppressWarnings("unchecked") // The connector's own type for both is not public.
    public Collection<TransactionCommittable> prepareCommit() throws IOException, InterruptedException {
        TransactionProbe witness = lastSent == null ? null : TransactionProbe.of(lastSent);
        return ((CommittingSinkWriter<T, KafkaCommittable>) writer)
                .prepareCommit().stream()
                        .map(committable -> new TransactionCommittable(committable, witness))
                        .toList();
    }

    @Override
    public List<KafkaWriterState> snapshotState(long checkpoint) throws IOException {
        return writer.snapshotState(checkpoint);
    }

    @Override
    public void close() {
        // After a failed write, the connector's close throws that failure again.
        Cleanup.closeAll(writer, this::closeForgottenAdminClient);
    }

    /** With pooled ids, the connector opens one and never closes it, so that its thread would outlive the task. */
    private void closeForgottenAdminClient() throws IllegalAccessException {
        for (Field field : writer.getClass().getDeclaredFields()) {
            if (Admin.class.isAssignableFrom(field.getType())
                    && field.trySetAccessible()
                    && field.get(writer) instanceof Admin admin) {
                admin.close(Duration.ZERO);
            }
        }
    }

    /** The same context, but for the one method by which a writer tells what it has sent. */
    private static WriterInitContext telling(WriterInitContext context, Consumer<RecordMetadata> sent) {
        return (WriterInitContext) Proxy.newProxyInstance(
                WriterInitContext.class.getClassLoader(),
                new Class<?>[] {WriterInitContext.class},
                (proxy, method, arguments) -> method.getName().equals("metadataConsumer")
                        ? Optional.of(sent)
                        : method.invoke(context, arguments));
    }
}
