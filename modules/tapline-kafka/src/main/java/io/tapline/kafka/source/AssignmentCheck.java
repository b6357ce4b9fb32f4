package io.tapline.kafka.source;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the reader of a {@link PartitionMerge} has been assigned all partitions. The enumerator takes some
 * seconds to discover a new partition, and the merge must wait meanwhile, or it would pass that partition's messages.
 */
final class AssignmentCheck {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final AdminPoll<Map<String, TopicDescription>> topics;
    private @Nullable Set<TopicPartition> partitions;

    AssignmentCheck(Subscription subscription, BrokerQueries brokers) {
        topics = new AdminPoll<>(
                INTERVAL, () -> subscription.topics(brokers.admin()).thenCompose(brokers::describe));
    }

    boolean isComplete(Collection<PartitionSplit> assigned) {
        Map<String, TopicDescription> described = topics.newAnswer();
        if (described != null) {
            partitions = BrokerQueries.partitions(described);
        }
        return partitions != null
                && assigned.stream()
                        .map(PartitionSplit::partition)
                        .collect(Collectors.toSet())
                        .containsAll(partitions);
    }
}
