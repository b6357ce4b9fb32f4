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
 * Hands on the messages of all partitions in the order of their Kafka stamps, for {@code keyed: false}. The connector
 * reads partitions in any order, which in a backlog puts a sensor's messages minutes apart.
 *
 * <p>The earliest message is due when every other partition has a later one waiting, or is known to have had nothing more
 * a while after this one was written. So an idle partition holds nobody back for long, and one that is out of reach holds
 * back all.
 */
final class PartitionMerge implements MessageOrder {
    /** A partition that has this much waiting is not polled. */
    static final int ENOUGH_BYTES = 128 << 10;

    /** How far the merge looks into each partition to order messages with the same stamp. */
    private static final int LOOKAHEAD_BYTES = ENOUGH_BYTES / 2;

    private static final Logger LOG = LoggerFactory.getLogger(PartitionMerge.class);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> firstReading;
    private final Predicate<Collection<PartitionSplit>> areAllPartitions;
    private final Map<TopicPartition, MergeQueue> queues = new HashMap<>();
    private final WaitingReadings readings = new WaitingReadings();

    /** A busy producer gives a thousand messages the same millisecond, so the readings must tell their order. */
    private final Comparator<MergeQueue> earliestFirst = Comparator.comparing(
            MergeQueue::first,
            Comparator.comparingLong((Entry entry) -> entry.stamp)
                    .thenComparing(readings::wouldOvertake)
                    .thenComparingLong(Entry::readingTime));

    // The last two answers to where the partitions end.
    private Map<TopicPartition, Long> earlierEnds = Map.of();
    private Map<TopicPartition, Long> laterEnds = Map.of();

    /** The stamp of the last message that was handed on. */
    private OptionalLong lastStamp = OptionalLong.empty();

    private long unhinderedNanos = System.nanoTime();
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
            unhinderedNanos = System.nanoTime();
            hasWarned = false;
        }
        return runs;
    }

    @Override
    public PartitionSplit handedOn(PartitionSplit polled) {
        Entry first = firstOf(polled.partition());
        return first == null ? polled : first.from.at(first.message.offset());
    }

    @Override
    public boolean hasEnough(TopicPartition partition) {
        MergeQueue queue = queues.get(partition);
        return queue != null && queue.bytes() >= ENOUGH_BYTES;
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

    /** Hands on messages until the next one's place in the order is not certain. */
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
            handOn(queue, runs);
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

    /** Whether another partition may have more messages with the stamp of this one's first, which are not polled yet. */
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

    private void handOn(MergeQueue queue, List<Run> runs) {
        Entry entry = queue.remove();
        readings.remove(entry);
        lastStamp = OptionalLong.of(entry.stamp);
        if (runs.isEmpty() || !runs.get(runs.size() - 1).split().equals(queue.splitId)) {
            runs.add(new Run(queue.splitId, new ArrayList<>()));
        }
        runs.get(runs.size() - 1).messages().add(entry.message);
    }

    private void warnIfLong(String awaited) {
        if (!hasWarned && System.nanoTime() - unhinderedNanos > PATIENCE.toNanos()) {
            hasWarned = true;
            LOG.warn("with keyed: false, all input has waited {} s for {}", PATIENCE.toSeconds(), awaited);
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
