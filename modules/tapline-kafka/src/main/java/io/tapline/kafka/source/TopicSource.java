package io.tapline.kafka.source;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.TopicLineage;
import io.tapline.signal.Reading;
import java.io.Serializable;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.apache.flink.streaming.api.lineage.SourceLineageVertex;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The Flink source for Kafka topics. A {@link PartitionEnumerator} on the job manager assigns partitions to a
 * {@link TopicReader} in each subtask.
 *
 * @param client the properties of the consumer and the connector, from {@link ConsumerSettings}
 * @param start where to start in the partitions that exist at the job's first start; others are read from their oldest
 *     message
 * @param end where to stop in those partitions; null for a source that never ends
 * @param isKeyed whether the topics are keyed by sensor; if not, one subtask reads them through a
 *     {@link PartitionMerge}
 */
public record TopicSource<T>(
        Properties client,
        Subscription subscription,
        OffsetsInitializer start,
        @Nullable OffsetsInitializer end,
        boolean isKeyed,
        IfReplaced ifReplaced,
        Decoding<T> decoding)
        implements Source<T, KafkaPartitionSplit, KafkaSourceEnumState>, LineageVertexProvider {

    /** Decodes messages into the records that the job filters, or into rejects. Each subtask has a copy of its own. */
    public interface Decoding<T> extends Serializable {
        void decode(ConsumerRecord<byte[], byte[]> message, Consumer<T> out);

        /** Returns the record's sensor, or null for a reject. */
        @Nullable
        String sensor(T decoded);

        /** Returns the record which signals that the source has emitted all that the topics held a moment ago. */
        T caughtUp();

        /** Is called when the reader closes. */
        void finish();

        /**
         * Returns a function that decodes a message's first reading. It has its own decoder, since the fetcher thread
         * calls it.
         */
        Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> newFirstReadingFinder();
    }

    boolean isBounded() {
        return end != null;
    }

    boolean findsNewPartitions() {
        return Long.parseLong(client.getProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key())) > 0;
    }

    boolean wants(KafkaPartitionSplit split) {
        return subscription.includes(split.getTopic());
    }

    @Override
    public Boundedness getBoundedness() {
        return isBounded() ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
    }

    @Override
    public SourceReader<T, KafkaPartitionSplit> createReader(SourceReaderContext context) {
        if (!isKeyed && context.currentParallelism() > 1) {
            throw new SuppressRestartsException(new InvalidInputException(
                    "with keyed: false one subtask merges all partitions, so the source must not be scaled"));
        }
        return TopicReader.open(this, context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        return restoreEnumerator(context, new KafkaSourceEnumState(Set.of(), false));
    }

    /** This must not connect to Kafka. After an exception here, Flink keeps the job running without an enumerator. */
    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state) {
        return PartitionEnumerator.restore(this, context, state);
    }

    @Override
    public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
        return new SourceStateSerializers.ForSplits();
    }

    @Override
    public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
        return new SourceStateSerializers.ForEnumerator();
    }

    @Override
    public SourceLineageVertex getLineageVertex() {
        Pattern pattern = subscription.pattern();
        return TopicLineage.of(
                pattern == null
                        ? DefaultKafkaDatasetIdentifier.ofTopics(subscription.names())
                        : DefaultKafkaDatasetIdentifier.ofPattern(pattern),
                client,
                getBoundedness());
    }

    /** Leaves out the client's properties, which may hold passwords. */
    @Override
    public String toString() {
        return "Kafka source";
    }
}
