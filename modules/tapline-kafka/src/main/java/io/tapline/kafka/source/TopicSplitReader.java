package io.tapline.kafka.source;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Polls a subtask's partitions, in the connector's fetcher thread. The connector's split reader still creates the
 * consumer and reports its metrics. Its polling is replaced, for three reasons:
 *
 * <ul>
 *   <li>It hides the consumer's position. That is needed to tell that the source has caught up, which is when each
 *       partition has been read to where it ended when the brokers were last asked.
 *   <li>It reads at once. Here a partition is paused until the brokers have confirmed its topic's id.
 *   <li>It emits whatever it polls. Here a {@link MessageOrder} decides, and a batch is bounded in bytes.
 * </ul>
 */
final class TopicSplitReader extends KafkaPartitionSplitReader {
    private static final int BATCH_BYTES = 2 << 20;
    private static final Logger LOG = LoggerFactory.getLogger(TopicSplitReader.class);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration END_OFFSETS_INTERVAL = Duration.ofMillis(250);
    private static final Duration DESCRIBE_INTERVAL = Duration.ofSeconds(5);

    /**
     * Receives the partitions' positions in the task's thread, after the messages of the same batch have been emitted.
     */
    interface Listener {
        void reached(Collection<PartitionSplit> splits, boolean hasCaughtUp);
    }

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final KafkaSourceReaderMetrics metrics;
    private final OffsetRecovery recovery;
    private final MessageOrder order;
    private final Listener listener;

    private final AdminPoll<Map<String, TopicDescription>> topics;
    private final AdminPoll<Map<TopicPartition, Long>> ends;
    private final Map<TopicPartition, PartitionSplit> splits = new HashMap<>();

    /** These partitions are paused until the brokers next describe their topic, and so confirm its id. */
    private final Set<TopicPartition> unconfirmed = new HashSet<>();

    private final Set<TopicPartition> outOfRange = new HashSet<>();

    /** These partitions were missing from the last description of their topic. The reader does not wait for them. */
    private final Set<TopicPartition> gone = new HashSet<>();

    /** The reader has caught up when it has reached these end offsets. Null until the brokers next report them. */
    private @Nullable Map<TopicPartition, Long> catchUpOffsets;

    TopicSplitReader(
            Properties client,
            SourceReaderContext context,
            KafkaSourceReaderMetrics metrics,
            BrokerQueries brokers,
            OffsetRecovery recovery,
            MessageOrder order,
            Listener listener) {
        super(client, context, metrics);
        this.order = order;
        this.metrics = metrics;
        this.recovery = recovery;
        this.listener = listener;
        consumer = consumerOf(this);

        topics = new AdminPoll<>(
                DESCRIBE_INTERVAL,
                () -> brokers.describe(
                        splits.keySet().stream().map(TopicPartition::topic).collect(toSet())));
        ends = new AdminPoll<>(
                END_OFFSETS_INTERVAL,
                () -> brokers.ends(splits.keySet().stream()
                        .filter(partition -> !gone.contains(partition))
                        .toList()));
    }

    @Override
    public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
        List<PartitionSplit> added =
                change.splits().stream().map(PartitionSplit::of).toList();
        added.forEach(split -> splits.put(split.partition(), split));
        consumer.assign(splits.keySet());
        added.forEach(this::seek);
        awaitDescription(added.stream().map(PartitionSplit::partition).toList());
    }

    @Override
    public FetchedBatch fetch() {
        List<FetchedBatch.Run> runs = List.of();
        Map<String, TopicDescription> described = topics.newAnswer();
        if (described != null) {
            // This fetch carries no messages, so that no checkpoint pairs one topic's id with another topic's offset.
            confirm(described);
        } else if (!splits.isEmpty()) {
            pollBatch();
            updateEndOffsets();
            runs = order.take(
                    splits.values().stream()
                            .filter(split -> !gone.contains(split.partition()))
                            .toList(),
                    partition -> consumer.currentLag(partition).orElse(0) > 0);
        }
        List<PartitionSplit> reached =
                splits.values().stream().map(order::checkpointPosition).toList();
        boolean hasCaughtUp = hasCaughtUp(reached);
        return new FetchedBatch(runs, dropFinished(reached), () -> listener.reached(reached, hasCaughtUp));
    }

    /** The connector would wait half a minute for a broker that is away. */
    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    @SuppressWarnings("unchecked")
    private static KafkaConsumer<byte[], byte[]> consumerOf(KafkaPartitionSplitReader reader) {
        try {
            return (KafkaConsumer<byte[], byte[]>) FieldUtils.readField(
                    FieldUtils.getDeclaredField(KafkaPartitionSplitReader.class, "consumer", true), reader);
        } catch (IllegalAccessException e) {
            throw new LinkageError("this version of the Kafka connector hides its consumer", e);
        }
    }

    /**
     * Waits briefly for messages, and then repeats small polls (see {@link PollLimits}) until none is left or the batch
     * is full.
     */
    private void pollBatch() {
        pauseThoseNotWanted();
        Set<TopicPartition> polledFrom = new HashSet<>();
        long bytes = 0;
        try {
            do {
                ConsumerRecords<byte[], byte[]> polled = consumer.poll(bytes == 0 ? POLL : Duration.ZERO);
                bytes += accept(polled);
                polledFrom.addAll(polled.partitions());
                if (polled.isEmpty() || polled.partitions().stream().anyMatch(this::isNotWanted)) {
                    break;
                }
            } while (bytes < BATCH_BYTES);
        } catch (OffsetOutOfRangeException e) {
            recover(e);
        } catch (WakeupException e) {
            LOG.trace("the connector has woken the poll, to add splits or to close");
        }
        polledFrom.forEach(partition -> metrics.maybeAddRecordsLagMetric(consumer, partition));
        metrics.updateNumBytesInCounter();
    }

    /** Passes the messages to the {@link MessageOrder}, and returns their size. */
    private long accept(ConsumerRecords<byte[], byte[]> polled) {
        long bytes = 0;
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> all = polled.records(partition);
            PartitionSplit from = split(partition);
            long stop = from.stop();
            int count = 0;
            for (; count < all.size() && all.get(count).offset() < stop; count++) {
                bytes += PollLimits.heapBytes(all.get(count));
            }
            order.add(from, all.subList(0, count));
            if (!all.isEmpty()) {
                // This is needed because an interceptor written before Kafka 4 drops nextOffsets().
                advance(partition, all.get(all.size() - 1).offset() + 1);
            }
        }
        // The next offsets also move past transaction markers and aborted messages.
        polled.nextOffsets().forEach((partition, next) -> advance(partition, next.offset()));
        return bytes;
    }

    private void advance(TopicPartition partition, long offset) {
        splits.computeIfPresent(partition, (key, split) -> split.withOffset(Math.min(offset, split.stop())));
    }

    private boolean isNotWanted(TopicPartition partition) {
        PartitionSplit split = split(partition);
        return unconfirmed.contains(partition) || order.isFull(partition) || split.hasReached(split.stop());
    }

    private void pauseThoseNotWanted() {
        Set<TopicPartition> paused = consumer.paused();
        splits.keySet().forEach(partition -> {
            boolean pause = isNotWanted(partition);
            if (pause && !paused.contains(partition)) {
                consumer.pause(List.of(partition));
            } else if (!pause && paused.contains(partition)) {
                consumer.resume(List.of(partition));
            }
        });
    }

    private void recover(OffsetOutOfRangeException refusal) {
        Set<TopicPartition> partitions = new HashSet<>(refusal.partitions());
        if (refusal instanceof LogTruncationException truncation) {
            truncation.divergentOffsets().forEach((partition, first) -> {
                seek(recovery.truncated(split(partition), first.offset()));
                partitions.remove(partition);
            });
        }
        outOfRange.addAll(partitions);
        awaitDescription(refusal.partitions());
    }

    private void awaitDescription(Collection<TopicPartition> partitions) {
        unconfirmed.addAll(partitions);
        topics.restart();
    }

    private void confirm(Map<String, TopicDescription> described) {
        Set<TopicPartition> goneBefore = Set.copyOf(gone);
        gone.clear();
        for (PartitionSplit before : List.copyOf(splits.values())) {
            TopicPartition partition = before.partition();
            TopicDescription topic = described.get(partition.topic());
            PartitionSplit now = topic == null ? before : recovery.checkTopicId(before, topic.topicId());
            if (!now.topicId().equals(before.topicId()) || now.offset() != before.offset()) {
                seek(now);
            }
            if (topic == null || partition.partition() >= topic.partitions().size()) {
                if (!goneBefore.contains(partition)) {
                    recovery.warnOfMissingPartition(before);
                }
                gone.add(partition);
                unconfirmed.add(partition);
            } else {
                unconfirmed.remove(partition);
            }
        }
        outOfRange.removeAll(gone);
        moveIntoRange();
    }

    private void moveIntoRange() {
        try {
            Map<TopicPartition, Long> last = consumer.endOffsets(outOfRange);
            consumer.beginningOffsets(outOfRange)
                    .forEach((partition, oldest) ->
                            seek(recovery.outOfRange(split(partition), oldest, last.getOrDefault(partition, oldest))));
        } catch (TimeoutException | WakeupException e) {
            // The broker will refuse the offset again when it is back.
            topics.restart();
        }
        outOfRange.clear();
    }

    private void updateEndOffsets() {
        Map<TopicPartition, Long> answer = ends.newAnswer();
        if (answer != null) {
            order.setEndOffsets(answer);
            catchUpOffsets = catchUpOffsets == null ? answer : catchUpOffsets;
        }
    }

    private boolean hasCaughtUp(List<PartitionSplit> reached) {
        if (catchUpOffsets == null || !gone.containsAll(unconfirmed)) {
            return false;
        }
        for (PartitionSplit split : reached) {
            if (!gone.contains(split.partition())
                    && !split.hasReached(catchUpOffsets.getOrDefault(split.partition(), 0L))) {
                return false;
            }
        }
        catchUpOffsets = null;
        return true;
    }

    private Set<String> dropFinished(List<PartitionSplit> reached) {
        Set<String> finished = new HashSet<>();
        for (PartitionSplit split : reached) {
            if (split.hasReached(split.stop())) {
                finished.add(split.splitId());
                splits.remove(split.partition());
                unconfirmed.remove(split.partition());
                metrics.removeRecordsLagMetric(split.partition());
            }
        }
        if (!finished.isEmpty()) {
            consumer.assign(splits.keySet());
        }
        return finished;
    }

    /**
     * For the earliest offset this seeks to 0. If the broker refuses that, {@link #moveIntoRange} asks for the real
     * one.
     */
    private void seek(PartitionSplit split) {
        splits.put(split.partition(), split);
        consumer.seek(split.partition(), Math.max(0, split.offset()));
        // The end offsets so far may be those of a topic that has been replaced.
        catchUpOffsets = null;
        order.forgetEndOffsets();
        ends.restart();
    }

    private PartitionSplit split(TopicPartition partition) {
        return Objects.requireNonNull(splits.get(partition));
    }
}
