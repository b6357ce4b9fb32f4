package io.tapline.kafka.source;

import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One partition's messages that wait in a {@link PartitionMerge}. */
final class MergeQueue {
    /** A waiting message. */
    static final class Entry {
        final ConsumerRecord<byte[], byte[]> message;

        /** The partition's position before the poll that brought this message. */
        final PartitionSplit from;

        /** Null if the message cannot be decoded. */
        final @Nullable Reading firstReading;

        /**
         * The timestamp by which the message is merged. It is Kafka's, unless {@link MergeQueue#add} has lowered it.
         */
        long stamp;

        Entry(ConsumerRecord<byte[], byte[]> message, PartitionSplit from, @Nullable Reading firstReading) {
            this.message = message;
            this.from = from;
            // The reading's values are dropped, since bytes() would not count their memory.
            this.firstReading =
                    firstReading == null ? null : new Sample(firstReading.sensor(), firstReading.timeNanos(), 0);
            stamp = message.timestamp();
        }

        long readingTime() {
            return firstReading == null ? Long.MIN_VALUE : firstReading.timeNanos();
        }
    }

    final TopicPartition partition;
    final String splitId;
    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private long bytes;

    MergeQueue(PartitionSplit split) {
        partition = split.partition();
        splitId = split.splitId();
    }

    /**
     * Appends a message. A wrong timestamp in the future would hold up all messages behind it, so earlier entries are
     * lowered to the new one's timestamp. The exception is a new timestamp before {@code lastStamp}, that of the last
     * merged message: then the new one is taken to be the wrong one.
     */
    void add(Entry next, OptionalLong lastStamp) {
        if (!entries.isEmpty() && next.stamp >= lastStamp.orElse(first().stamp)) {
            for (Iterator<Entry> earlier = entries.descendingIterator(); earlier.hasNext(); ) {
                Entry before = earlier.next();
                if (before.stamp <= next.stamp) {
                    break;
                }
                before.stamp = next.stamp;
            }
        }
        entries.add(next);
        bytes += PollLimits.heapBytes(next.message);
    }

    Entry remove() {
        Entry first = entries.removeFirst();
        bytes -= PollLimits.heapBytes(first.message);
        return first;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    Entry first() {
        return entries.getFirst();
    }

    Entry last() {
        return entries.getLast();
    }

    long bytes() {
        return bytes;
    }
}
