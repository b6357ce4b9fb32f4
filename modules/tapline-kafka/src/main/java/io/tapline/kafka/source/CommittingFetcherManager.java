package io.tapline.kafka.source;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.connector.kafka.source.reader.fetcher.KafkaSourceFetcherManager;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Sends the offsets that the connector commits through the admin client. The connector would queue them for the fetcher
 * thread, which drops them when the job stops, so the consumer group would never show the last checkpoint.
 */
final class CommittingFetcherManager extends KafkaSourceFetcherManager {
    private static final Duration LAST_COMMIT_TIMEOUT = Duration.ofSeconds(2);

    private final BrokerQueries brokers;
    private final @Nullable String group;
    private Future<?> lastCommit = CompletableFuture.completedFuture(null);

    /** Without a {@code group}, the connector commits nothing. */
    CommittingFetcherManager(
            FutureCompletingBlockingQueue<RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>>> queue,
            Supplier<SplitReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit>> splitReaders,
            BrokerQueries brokers,
            @Nullable String group) {
        super(queue, splitReaders, finished -> {});
        this.brokers = brokers;
        this.group = group;
    }

    @Override
    public void commitOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, OffsetCommitCallback callback) {
        lastCommit = brokers.admin()
                .alterConsumerGroupOffsets(group, offsets)
                .all()
                .whenComplete((done, failure) ->
                        callback.onComplete(offsets, failure == null ? null : new KafkaException(failure)));
    }

    @Override
    public synchronized void close(long timeoutMillis) throws Exception {
        super.close(timeoutMillis);
        lastCommit.get(LAST_COMMIT_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }
}
