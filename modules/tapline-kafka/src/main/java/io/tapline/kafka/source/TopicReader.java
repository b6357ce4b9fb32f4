package io.tapline.kafka.source;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.kafka.source.KeyingCheck.SensorSeenEvent;
import io.tapline.pipeline.Cleanup;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.connector.base.source.reader.RecordEmitter;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaSourceReader;
import org.apache.flink.connector.kafka.source.reader.fetcher.KafkaSourceFetcherManager;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitState;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * Extends the connector's reader, which keeps the offsets for checkpoints and commits them to the consumer group. This
 * class adds each partition's topic id to the checkpoint. It also emits a signal whenever the {@link TopicSplitReader}
 * has caught up, so that the filter does not take an outage or a backlog for a silent sensor.
 */
@SuppressWarnings("try") // Flink declares close() to throw any exception.
final class TopicReader<T> extends KafkaSourceReader<T> {

    /** The offset up to which a partition has been emitted, with the id of its topic. */
    private static final class SplitState extends KafkaPartitionSplitState {
        private Uuid topicId;

        SplitState(PartitionSplit split) {
            super(split);
            topicId = split.topicId();
        }

        @Override
        public PartitionSplit toKafkaPartitionSplit() {
            return PartitionSplit.of(super.toKafkaPartitionSplit()).withTopicId(topicId);
        }
    }

    /** Applies the split reader's positions to the split states, in the task's thread. */
    private static final class EmittedPositions implements TopicSplitReader.Listener {
        private final Map<TopicPartition, SplitState> states = new HashMap<>();
        private final KafkaSourceReaderMetrics metrics;
        private boolean mustSignalCaughtUp;

        EmittedPositions(KafkaSourceReaderMetrics metrics) {
            this.metrics = metrics;
        }

        @Override
        public void reached(Collection<PartitionSplit> splits, boolean hasCaughtUp) {
            for (PartitionSplit split : splits) {
                SplitState state = Objects.requireNonNull(states.get(split.partition()));
                state.topicId = split.topicId();
                state.setCurrentOffset(split.offset());
                metrics.recordCurrentOffset(split.partition(), Math.max(0, split.offset()) - 1);
            }
            mustSignalCaughtUp |= hasCaughtUp;
        }
    }

    /** Decodes each message, and reports to the enumerator in which partitions it has seen sensors. */
    private record DecodingEmitter<T>(TopicSource<T> source, SourceReaderContext context, KeyingCheck keyingCheck)
            implements RecordEmitter<ConsumerRecord<byte[], byte[]>, T, KafkaPartitionSplitState> {
        @Override
        public void emitRecord(
                ConsumerRecord<byte[], byte[]> message, SourceOutput<T> out, KafkaPartitionSplitState state) {
            source.decoding().decode(message, decoded -> {
                String sensor = source.isKeyed() ? source.decoding().sensor(decoded) : null;
                if (sensor != null && keyingCheck.add(sensor, message.topic(), message.partition())) {
                    context.sendSourceEventToCoordinator(
                            new SensorSeenEvent(sensor, message.topic(), message.partition()));
                }
                out.collect(decoded);
            });
            state.setCurrentOffset(message.offset() + 1);
        }
    }

    private final TopicSource<T> source;
    private final BrokerQueries brokers;
    private final EmittedPositions emitted;

    static <T> TopicReader<T> open(TopicSource<T> source, SourceReaderContext context) {
        BrokerQueries brokers = BrokerQueries.connect(source.client(), context.getIndexOfSubtask() + "-admin-client");
        EmittedPositions emitted = new EmittedPositions(new KafkaSourceReaderMetrics(context.metricGroup()));
        OffsetRecovery recovery =
                new OffsetRecovery(source.ifReplaced(), FilterMetrics.missedMessages(context.metricGroup()));
        // The connector's constructors take a queue that they no longer use.
        var unused = new FutureCompletingBlockingQueue<RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>>>();
        var fetchers = new CommittingFetcherManager(
                unused,
                () -> new TopicSplitReader(
                        source.client(), context, emitted.metrics, brokers, recovery, order(source, brokers), emitted),
                brokers,
                source.client().getProperty(ConsumerConfig.GROUP_ID_CONFIG));
        return new TopicReader<>(source, context, brokers, emitted, unused, fetchers);
    }

    private TopicReader(
            TopicSource<T> source,
            SourceReaderContext context,
            BrokerQueries brokers,
            EmittedPositions emitted,
            FutureCompletingBlockingQueue<RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>>> queue,
            KafkaSourceFetcherManager fetchers) {
        super(
                queue,
                fetchers,
                new DecodingEmitter<>(source, context, new KeyingCheck()),
                ConfigurationUtils.createConfiguration(source.client()),
                context,
                emitted.metrics);
        this.source = source;
        this.brokers = brokers;
        this.emitted = emitted;
    }

    private static MessageOrder order(TopicSource<?> source, BrokerQueries brokers) {
        if (source.isKeyed()) {
            return new MessageOrder.AsPolled();
        }
        return new PartitionMerge(
                source.decoding().newFirstReadingFinder(),
                source.findsNewPartitions()
                        ? new AssignmentCheck(source.subscription(), brokers)::isComplete
                        : splits -> true);
    }

    /** A restored job may no longer have all the topics that it had. */
    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        List<KafkaPartitionSplit> wanted = splits.stream().filter(source::wants).toList();
        if (!wanted.isEmpty()) {
            super.addSplits(wanted);
        }
    }

    @Override
    public InputStatus pollNext(ReaderOutput<T> out) throws Exception {
        InputStatus status = super.pollNext(out);
        if (emitted.mustSignalCaughtUp) {
            emitted.mustSignalCaughtUp = false;
            out.collect(source.decoding().caughtUp());
        }
        return status;
    }

    @Override
    public void close() {

        Cleanup.closeAll(
                source.decoding()::finish, super::close, () -> brokers.admin().close(Duration.ZERO));
    }

    /** A partition's last offsets may be transaction markers, which a lag monitor would show as unread. */
    @Override
    protected void onSplitFinished(Map<String, KafkaPartitionSplitState> finished) {
        finished.values().forEach(state -> state.getStoppingOffset().ifPresent(state::setCurrentOffset));
        super.onSplitFinished(finished);
    }

    @Override
    protected KafkaPartitionSplitState initializedState(KafkaPartitionSplit split) {
        // The filter relies on caught-up signals only after it has received one, so the first split sends one at once.
        // A reader without splits sends none, and therefore does not delay idle timeouts.
        emitted.mustSignalCaughtUp |= emitted.states.isEmpty();
        emitted.metrics.registerTopicPartition(split.getTopicPartition());
        SplitState state = new SplitState(PartitionSplit.of(split));
        emitted.states.put(split.getTopicPartition(), state);
        return state;
    }
}
