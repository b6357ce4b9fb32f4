package io.tapline.kafka.source;

import io.tapline.kafka.source.FetchedBatch.Run;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Decides when, and in which order, polled messages are released to the job. Messages that it still holds are not
 * stored in a checkpoint, but are read again after a restore.
 */
interface MessageOrder {
    /** Takes one partition's polled messages. {@code from} is the partition's position before them. */
    void add(PartitionSplit from, List<ConsumerRecord<byte[], byte[]>> messages);

    /**
     * Removes and returns the messages that can be released now.
     *
     * @param polled how far each partition that may bring more has been polled
     * @param isLagging whether a partition's last fetch said that it has more to read
     */
    List<Run> take(Collection<PartitionSplit> polled, Predicate<TopicPartition> isLagging);

    /** The position to checkpoint for a partition that has been polled up to {@code polled}. */
    default PartitionSplit checkpointPosition(PartitionSplit polled) {
        return polled;
    }

    /** Whether so much of the partition is held here that polling it should pause. */
    default boolean isFull(TopicPartition partition) {
        return false;
    }

    /** Is called each time that the brokers report the partitions' end offsets. */
    default void setEndOffsets(Map<TopicPartition, Long> ends) {}

    /** Is called after a seek, when the end offsets so far may be those of a topic that has been replaced. */
    default void forgetEndOffsets() {}

    /** Releases all messages at once, in the order in which they were polled. */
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
