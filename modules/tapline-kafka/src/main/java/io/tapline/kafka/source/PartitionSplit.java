package io.tapline.kafka.source;

import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * The connector's split, with the id of the topic that its offsets belong to. The connector knows a topic only by its
 * name, so it would skip the first messages of one that was deleted and created again.
 */
final class PartitionSplit extends KafkaPartitionSplit {
    static final long NO_STOP = Long.MAX_VALUE;

    private final Uuid topicId;

    /** The {@code topicId} is {@link Uuid#ZERO_UUID} until a broker has reported it. */
    PartitionSplit(TopicPartition partition, long offset, long stop, Uuid topicId) {
        super(partition, offset, stop == NO_STOP ? NO_STOPPING_OFFSET : stop);
        this.topicId = topicId;
    }

    /** The enumerator's splits are the connector's own, and have no topic id yet. */
    static PartitionSplit of(KafkaPartitionSplit split) {
        return split instanceof PartitionSplit identified
                ? identified
                : new PartitionSplit(
                        split.getTopicPartition(),
                        split.getStartingOffset(),
                        split.getStoppingOffset().orElse(NO_STOP),
                        Uuid.ZERO_UUID);
    }

    TopicPartition partition() {
        return getTopicPartition();
    }

    /** The offset of the next message to read, or {@link #EARLIEST_OFFSET}. */
    long offset() {
        return getStartingOffset();
    }

    /** The first offset not to read, or {@link #NO_STOP}. */
    long stop() {
        return getStoppingOffset().orElse(NO_STOP);
    }

    Uuid topicId() {
        return topicId;
    }

    PartitionSplit withOffset(long newOffset) {
        return new PartitionSplit(partition(), newOffset, stop(), topicId);
    }

    PartitionSplit withTopicId(Uuid newTopicId) {
        return new PartitionSplit(partition(), offset(), stop(), newTopicId);
    }

    boolean hasReached(long end) {
        return Math.max(0, offset()) >= end;
    }
}
