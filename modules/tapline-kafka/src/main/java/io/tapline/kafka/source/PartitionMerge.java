package io.tapline.kafka.source;

import io.tapline.kafka.source.FetchedBatch.Run;
import io.tapline.kafka.source.MergeQueue.Entry;
import io.tapline.signal.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Merges the messages of all partitions in the order of their Kafka timestamps, for {@code keyed: false}. The connector
 * reads partitions in any order, which in a backlog puts a sensor's messages minutes out of order.
 *
 * <p>The earliest message is released when every other partition either has a later one waiting or is idle. A partition
 * is idle if it has been read to an end offset that was requested after the message was written. So an idle partition
 * delays the others only briefly, while one that cannot be read blocks them all.
 */
final class PartitionMerge implements MessageOrder {
    /** A partition that has this much waiting is not polled. */
    static final int FULL_QUEUE_BYTES = 128 << 10;

    /** How far the merge looks into each partition to order messages with the same stamp. */
    private static final int LOOKAHEAD_BYTES = FULL_QUEUE_BYTES / 2;

    private static final Logger LOG = LoggerFactory.getLogger(PartitionMerge.class);
    private static final Duration WARN_AFTER = Duration.ofSeconds(30);

    private final Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> firstReading;
    private final Predicate<Collection<PartitionSplit>> areAllPartitions;
    private final Map<TopicPartition, MergeQueue> queues = new HashMap<>();
    private final WaitingTimesBySensor readings = new WaitingTimesBySensor();

    /**
     * A busy producer gives a thousand messages the same millisecond, so ties are broken by the times of their
     * readings.
     */
    private final Comparator<MergeQueue> earliestFirst = Comparator.comparing(
            MergeQueue::first,
            Comparator.comparingLong((Entry entry) -> entry.stamp)
                    .thenComparing(readings::wouldOvertake)
                    .thenComparingLong(Entry::readingTime));

    // These are the last two reports of the end offsets. A message below earlierEnds was written before laterEnds was
    // requested.
    private Map<TopicPartition, Long> earlierEnds = Map.of();
    private Map<TopicPartition, Long> laterEnds = Map.of();

    /** The timestamp of the last message that was released. */
    private OptionalLong lastStamp = OptionalLong.empty();

    private long lastUnblockedNanos = System.nanoTime();
    private boolean hasWarned;

    /** @param areAllPartitions whether no other partition is still to be given to this reader */
    PartitionMerge(
            Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> firstReading,
            Predicate<Collection<PartitionSplit>> areAllPartitions) {
        this.firstReading = firstReading;
        this.areAllPartitions = areAllPartitions;
    }

    @Override
    public void add(PartitionSplit from, List<ConsumerRecord<byte[], byte[]>> messages) {
        MergeQueue queue = queues.computeIfAbsent(from.partition(), partition -> new MergeQueue(from));
        for (ConsumerRecord<byte[], byte[]> message : messages) {
            Entry entry = new Entry(message, from, firstReading.apply(message).orElse(null));
            queue.add(entry, lastStamp);
            readings.add(entry);
        }
    }

    @Override
    public List<Run> take(Collection<PartitionSplit> polled, Predicate<TopicPartition> isLagging) {
        if (!areAllPartitions.test(polled)) {
            warnIfLong("a partition that the job has found but does not read");
            return List.of();
        }
        Map<TopicPartition, PartitionSplit> open = new HashMap<>();
        polled.stream().filter(each -> !each.hasReached(each.stop())).forEach(each -> open.put(each.partition(), each));
        List<PartitionSplit> drained = open.values().stream()
                .filter(split -> firstOf(split.partition()) == null)
                .toList();
        for (PartitionSplit split : drained) {
            if (!isAtItsEnd(split)) {
                warnIfLong(split.partition() + ", which is out of reach or behind an open transaction");
                return List.of();
            }
        }
        Set<TopicPartition> lagging = open.keySet().stream().filter(isLagging).collect(Collectors.toSet());
        List<Run> runs = merge(open, lagging, !drained.isEmpty());
        if (runs.isEmpty() && !lagging.isEmpty()) {
            warnIfLong(lagging.iterator().next() + ", which is out of reach");
        } else {
            lastUnblockedNanos = System.nanoTime();
            hasWarned = false;
        }
        return runs;
    }

    @Override
    public PartitionSplit checkpointPosition(PartitionSplit polled) {
        Entry first = firstOf(polled.partition());
        return first == null ? polled : first.from.withOffset(first.message.offset());
    }

    @Override
    public boolean isFull(TopicPartition partition) {
        MergeQueue queue = queues.get(partition);
        return queue != null && queue.bytes() >= FULL_QUEUE_BYTES;
    }

    @Override
    public void setEndOffsets(Map<TopicPartition, Long> ends) {
        earlierEnds = laterEnds;
        laterEnds = ends;
    }

    @Override
    public void forgetEndOffsets() {
        earlierEnds = Map.of();
        laterEnds = Map.of();
    }

    /** Releases messages for as long as it is certain which one comes next. */
    private List<Run> merge(
            Map<TopicPartition, PartitionSplit> open, Set<TopicPartition> lagging, boolean someAreIdle) {
        List<Run> runs = new ArrayList<>();
        List<MergeQueue> waiting = new ArrayList<>(queues.values());
        waiting.removeIf(MergeQueue::isEmpty);
        while (!waiting.isEmpty()) {
            MergeQueue queue = Collections.min(waiting, earliestFirst);
            boolean isTooRecent = queue.first().message.offset() >= earlierEnds.getOrDefault(queue.partition, 0L);
            if ((someAreIdle && isTooRecent) || needsLookahead(queue, waiting, lagging)) {
                break;
            }
            release(queue, runs);
            if (queue.isEmpty()) {
                waiting.remove(queue);
                PartitionSplit split = open.get(queue.partition);
                if (split != null && !isAtItsEnd(split)) {
                    break;
                }
                someAreIdle |= split != null;
            }
        }
        return runs;
    }

    /**
     * Whether another partition may have unpolled messages with the same timestamp as the first message of
     * {@code next}.
     */
    private static boolean needsLookahead(MergeQueue next, List<MergeQueue> waiting, Set<TopicPartition> lagging) {
        for (MergeQueue other : waiting) {
            if (!other.equals(next)
                    && other.bytes() < LOOKAHEAD_BYTES
                    && other.last().stamp == next.first().stamp
                    && lagging.contains(other.partition)) {
                return true;
            }
        }
        return false;
    }

    private void release(MergeQueue queue, List<Run> runs) {
        Entry entry = queue.remove();
        readings.remove(entry);
        lastStamp = OptionalLong.of(entry.stamp);
        if (runs.isEmpty() || !runs.get(runs.size() - 1).split().equals(queue.splitId)) {
            runs.add(new Run(queue.splitId, new ArrayList<>()));
        }
        runs.get(runs.size() - 1).messages().add(entry.message);
    }

    private void warnIfLong(String awaited) {
        if (!hasWarned && System.nanoTime() - lastUnblockedNanos > WARN_AFTER.toNanos()) {
            hasWarned = true;
            LOG.warn("with keyed: false, all input has waited {} s for {}", WARN_AFTER.toSeconds(), awaited);
        }
    }

    private boolean isAtItsEnd(PartitionSplit polled) {
        return polled.hasReached(laterEnds.getOrDefault(polled.partition(), Long.MAX_VALUE));
    }

    private @Nullable Entry firstOf(TopicPartition partition) {
        MergeQueue queue = queues.get(partition);
        return queue == null || queue.isEmpty() ? null : queue.first();
    }
}
