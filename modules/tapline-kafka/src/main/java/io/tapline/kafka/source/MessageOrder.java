package io.tapline.kafka.source;

import io.tapline.kafka.source.FetchedBatch.Run;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Decides when the messages that were polled are handed on. What it holds back is in no checkpoint, but read again. */
interface MessageOrder {
    /** {@code from} is the partition's split before these messages. */
    void add(PartitionSplit from, List<ConsumerRecord<byte[], byte[]>> messages);

    /**
     * The messages that are due.
     *
     * @param polled how far each partition that may bring more has been polled
     * @param isLagging whether a partition's last fetch said that it has more to read
     */
    List<Run> take(Collection<PartitionSplit> polled, Predicate<TopicPartition> isLagging);

    /** The position to checkpoint for a partition that has been polled up to {@code polled}. */
    default PartitionSplit handedOn(PartitionSplit polled) {
        return polled;
    }

    /** Whether the partition should not be polled for now. */
    default boolean hasEnough(TopicPartition partition) {
        return false;
    }

    /** Takes each answer to where the partitions end. */
    default void setEndOffsets(Map<TopicPartition, Long> ends) {}

    /** For when the answers so far may be another log's. */
    default void forgetEndOffsets() {}

    /** Holds nothing back. */
    final class AsPolled implements MessageOrder {
        private final List<Run> runs = new ArrayList<>();

        @Override
        public void add(PartitionSplit from, List<ConsumerRecord<byte[], byte[]>> messages) {
            runs.add(new Run(from.splitId(), messages));
        }

        @Override
        public List<Run> take(Collection<PartitionSplit> polled, Predicate<TopicPartition> isLagging) {
            List<Run> taken = List.copyOf(runs);
            runs.clear();
            return taken;
        }
    }
}
