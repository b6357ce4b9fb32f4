package io.tapline.kafka.source;

import static java.util.stream.Collectors.toMap;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The source's admin requests: the descriptions of topics, and the end offsets of partitions. */
record BrokerQueries(Admin admin) {
    static BrokerQueries connect(Properties client, String role) {
        Properties settings = new Properties();
        settings.putAll(client);
        settings.put(
                CommonClientConfigs.CLIENT_ID_CONFIG,
                client.getProperty(KafkaSourceOptions.CLIENT_ID_PREFIX.key()) + "-" + role);
        return new BrokerQueries(Admin.create(settings));
    }

    static Set<TopicPartition> partitions(Map<String, TopicDescription> topics) {
        return topics.values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(each -> new TopicPartition(topic.name(), each.partition())))
                .collect(Collectors.toSet());
    }

    /** Whether the failure is temporary, so that the request can be tried again. */
    static boolean isOutage(Throwable failure) {
        return ExceptionUtils.findThrowable(failure, RetriableException.class).isPresent();
    }

    /** Describes the topics, and leaves out those that do not exist. */
    CompletableFuture<Map<String, TopicDescription>> describe(Collection<String> topics) {
        return existing(admin.describeTopics(topics).topicNameValues(), description -> description);
    }

    /** Returns the partitions' end offsets, counting the messages of open transactions too. */
    CompletableFuture<Map<TopicPartition, Long>> ends(Collection<TopicPartition> partitions) {
        var answers = admin.listOffsets(partitions.stream().collect(toMap(each -> each, each -> OffsetSpec.latest())));
        return existing(
                partitions.stream().collect(toMap(each -> each, answers::partitionResult)), end -> end.offset());
    }

    private static <K, A, V> CompletableFuture<Map<K, V>> existing(
            Map<K, KafkaFuture<A>> answers, Function<A, V> part) {
        Map<K, V> found = new HashMap<>();
        return CompletableFuture.allOf(answers.entrySet().stream()
                        .map(entry -> entry.getValue()
                                .toCompletionStage()
                                .toCompletableFuture()
                                .handle((answer, failure) -> {
                                    if (failure == null) {
                                        synchronized (found) {
                                            found.put(entry.getKey(), part.apply(answer));
                                        }
                                    } else if (!(failure instanceof UnknownTopicOrPartitionException)) {
                                        throw new CompletionException(failure);
                                    }
                                    return found;
                                }))
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> found);
    }
}
