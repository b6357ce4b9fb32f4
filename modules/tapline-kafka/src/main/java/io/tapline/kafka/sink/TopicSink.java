package io.tapline.kafka.sink;

import io.tapline.kafka.TopicLineage;
import io.tapline.messages.OutputFormat;
import io.tapline.pipeline.OutputContent;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;

/**
 * Wraps Flink's Kafka sink. That sink is built only when a task starts, because its settings depend on the topic's
 * limits and on whether the brokers can list transactions.
 */
public record TopicSink<T>(
        SinkTopic target,
        OutputFormat format,
        OutputContent<T> content,
        DeliveryGuarantee delivery,
        String transactionPrefix,
        boolean continuesAfterLoss)
        implements Sink<T>,
                SupportsWriterState<T, KafkaWriterState>,
                SupportsCommitter<TransactionCommittable>,
                SupportsPostCommitTopology<TransactionCommittable>,
                LineageVertexProvider {
    /** For the connector's committer and serializers, which write no messages and so need no real limits. */
    private static final TopicLimits PLACEHOLDER_LIMITS = TopicLimits.assumed(Integer.MAX_VALUE);

    @Override
    public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public StatefulSinkWriter<T, KafkaWriterState> restoreWriter(
            WriterInitContext context, Collection<KafkaWriterState> state) throws IOException {
        try {
            TransactionIds ids = ids();
            ids.abortUnpooled(target, state, context.getTaskInfo());
            return new TopicSinkWriter<>(
                    connector(ids, target.limits()),
                    context,
                    state.stream().map(ids::convert).toList());
        } catch (ExecutionException | InterruptedException e) {
            throw cannotStart(e);
        }
    }

    @Override
    public Committer<TransactionCommittable> createCommitter(CommitterInitContext context) throws IOException {
        try {
            return new TransactionCommitter(
                    connector(ids(), PLACEHOLDER_LIMITS).createCommitter(context), target, continuesAfterLoss);
        } catch (ExecutionException | InterruptedException e) {
            throw cannotStart(e);
        }
    }

    @Override
    public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
        return connector(unpooledIds(), PLACEHOLDER_LIMITS).getWriterStateSerializer();
    }

    @Override
    public SimpleVersionedSerializer<TransactionCommittable> getCommittableSerializer() {
        return new TransactionCommittable.CommittableSerializer(
                connector(unpooledIds(), PLACEHOLDER_LIMITS).getCommittableSerializer());
    }

    /**
     * The connector's committer tells its writer which transactional ids are free again, so this has the connector
     * place both in the same process.
     */
    @Override
    @SuppressWarnings({"unchecked", "rawtypes"}) // The connector looks only at the graph, not at the records.
    public void addPostCommitTopology(DataStream<CommittableMessage<TransactionCommittable>> committed) {
        connector(unpooledIds(), PLACEHOLDER_LIMITS).addPostCommitTopology((DataStream) committed);
    }

    @Override
    public LineageVertex getLineageVertex() {
        var topic = DefaultKafkaDatasetIdentifier.ofTopics(List.of(target.topic()));
        return TopicLineage.of(topic, target.producer(), Boundedness.CONTINUOUS_UNBOUNDED);
    }

    private TransactionIds ids() throws ExecutionException, InterruptedException {
        return delivery == DeliveryGuarantee.EXACTLY_ONCE
                ? TransactionIds.query(target, transactionPrefix)
                : unpooledIds();
    }

    private TransactionIds unpooledIds() {
        return new TransactionIds(transactionPrefix, false, List.of());
    }

    private KafkaSink<T> connector(TransactionIds ids, TopicLimits limits) {
        return KafkaSink.<T>builder()
                .setKafkaProducerConfig(target.producerWithBatchLimit(limits.maxBytes()))
                .setDeliveryGuarantee(delivery)
                .setTransactionalIdPrefix(ids.connectorPrefix())
                .setTransactionNamingStrategy(ids.strategy())
                .setRecordSerializer(new TopicRecordSerializer<>(target.topic(), format, content, limits))
                .build();
    }

    private IOException cannotStart(Exception cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
            return new InterruptedIOException("cancelled while asking Kafka about " + target);
        }
        return new IOException("cannot start writing to " + target, cause);
    }
}
