package io.tapline.kafka.source;

import static java.util.stream.Collectors.toMap;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.RootCause;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumerator.PartitionOffsetsRetrieverImpl;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.subscriber.KafkaSubscriber;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the connector's enumerator which partitions there are, and where to start and stop in them.
 *
 * <p>The connector fails the job when a broker does not answer or a topic is missing. So all requests are made here, in
 * one step that can be tried again, and the offset initializers only hand over what that step found. The connector calls
 * them and the subscriber in one worker thread.
 */
final class PartitionDiscovery implements KafkaSubscriber {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(PartitionDiscovery.class);

    private final TopicSource<?> source;

    /** The partitions for which the enumerator has made splits. */
    private final Set<TopicPartition> known = new HashSet<>();

    /**
     * The partitions that were reported but have no splits yet. They are not reported again: discoveries that became
     * overdue in an outage run before the enumerator makes the splits, and it would make them once for each.
     */
    private final Set<TopicPartition> reported = new HashSet<>();

    private Map<TopicPartition, Long> starts = Map.of();
    private Map<TopicPartition, Long> stops = Map.of();
    private boolean hasStarted;
    private String lastWarning = "";
    private volatile boolean startedWithoutPartitions;
    private volatile boolean isCancelled;
    private volatile @Nullable AdminClient admin;

    PartitionDiscovery(TopicSource<?> source, KafkaSourceEnumState state) {
        this.source = source;
        state.splits().forEach(each -> known.add(each.split().getTopicPartition()));
        hasStarted = state.initialDiscoveryFinished();
    }

    @Override
    public Set<TopicPartition> getSubscribedTopicPartitions(AdminClient client) {
        admin = client;
        Set<TopicPartition> partitions = new HashSet<>(known);
        if (source.isBounded() && hasStarted) {
            return partitions;
        }
        // Without periodic discovery this is the only call, so it has to last until the brokers answer.
        do {
            try {
                partitions.addAll(discover(client));
                break;
            } catch (ExecutionException | InterruptedException | RuntimeException e) {
                if (!BrokerQueries.isOutage(e) && !isCancelled) {
                    throw new KafkaException("cannot list the partitions", e);
                }
                warnOnce("Kafka does not answer; the job waits for it: ", RootCause.message(e));
            }
        } while (!source.findsNewPartitions() && !isCancelled);
        return partitions;
    }

    OffsetsInitializer startingOffsets() {
        return new KnownOffsets(partitions -> partitions.stream()
                .collect(toMap(each -> each, each -> starts.getOrDefault(each, KafkaPartitionSplit.EARLIEST_OFFSET))));
    }

    /**
     * The enumerator asks for stopping offsets whenever it makes splits, so the call also shows which partitions have
     * one.
     */
    OffsetsInitializer stoppingOffsets() {
        return new KnownOffsets(partitions -> {
            known.addAll(partitions);
            reported.removeAll(known);
            return stops;
        });
    }

    boolean startedWithoutPartitions() {
        return startedWithoutPartitions;
    }

    /** Aborts any pending request, for which the enumerator would otherwise wait when it closes. */
    void cancel() {
        isCancelled = true;
        AdminClient client = admin;
        if (client != null) {
            client.close(Duration.ZERO);
        }
    }

    /** Returns the partitions that are new. */
    private Set<TopicPartition> discover(AdminClient client) throws ExecutionException, InterruptedException {
        Collection<String> names = source.subscription().topics(client).get();
        Map<String, TopicDescription> topics =
                new BrokerQueries(client).describe(names).get();
        reportMissing(names.stream().filter(name -> !topics.containsKey(name)).toList(), topics.isEmpty());

        Set<TopicPartition> found = new HashSet<>(BrokerQueries.partitions(topics));
        found.removeAll(known);
        found.removeAll(reported);
        if (!hasStarted) {
            var offsets = new PartitionOffsetsRetrieverImpl(client, null);
            starts = source.start().getPartitionOffsets(found, offsets);
            OffsetsInitializer end = source.end();
            stops = end == null ? Map.of() : end.getPartitionOffsets(found, offsets);
            startedWithoutPartitions = found.isEmpty();
            hasStarted = true;
        }
        reported.addAll(found);
        return found;
    }

    private void reportMissing(List<String> missing, boolean foundNone) {
        if (source.isBounded() && (foundNone || !missing.isEmpty())) {
            throw new SuppressRestartsException(new InvalidInputException(
                    missing.isEmpty()
                            ? "there are no " + source.subscription()
                            : "there is no topic " + String.join(", ", missing)));
        }
        if (missing.isEmpty()) {
            lastWarning = "";
        } else {
            warnOnce("the job waits for a topic that does not exist: ", String.join(", ", missing));
        }
    }

    private void warnOnce(String warning, String detail) {
        if (!warning.equals(lastWarning) && !isCancelled) {
            LOG.warn("{}{}", warning, detail);
        }
        lastWarning = warning;
    }

    /** An initializer that returns offsets which are already known, without asking a broker. */
    private record KnownOffsets(Function<Collection<TopicPartition>, Map<TopicPartition, Long>> offsets)
            implements OffsetsInitializer {
        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever unused) {
            return offsets.apply(partitions);
        }

        @Override
        @SuppressWarnings("deprecation") // The connector's interface names this type.
        public org.apache.kafka.clients.consumer.OffsetResetStrategy getAutoOffsetResetStrategy() {
            return org.apache.kafka.clients.consumer.OffsetResetStrategy.NONE;
        }
    }
}
