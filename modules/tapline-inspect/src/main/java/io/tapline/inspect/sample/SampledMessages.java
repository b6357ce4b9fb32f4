package io.tapline.inspect.sample;

import io.tapline.formats.ReadingReceiver;
import io.tapline.messages.Decoder;
import io.tapline.messages.Message;
import io.tapline.messages.MessageFormat;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The raw messages of a sample, before their format is known.
 *
 * @param headers the names of all their headers
 * @param extent tells the user which part of the input they are
 * @param maxSamples how many decoded samples fit into memory
 */
public record SampledMessages(
        List<Partition> partitions, Set<String> headers, boolean fromKafka, String extent, long maxSamples) {
    private static final int OVERHEAD_BYTES = 140;

    /** One partition's messages, at least one, and whether it has others before and after them. */
    public record Partition(List<Message> messages, boolean hasEarlier, boolean hasLater) {}

    static int heapBytes(int payload) {
        return OVERHEAD_BYTES + payload;
    }

    public Stream<Message> stream() {
        return partitions.stream().flatMap(partition -> partition.messages().stream());
    }

    /**
     * Decodes all messages. If sensors are spread over partitions, it keeps only the period that all partitions cover,
     * since the rest would show false gaps.
     */
    public SampledReadings decode(MessageFormat format) {
        SampledReadings readings = decode(format, Long.MAX_VALUE);
        if (readings.spreadSensor() == null || partitions.stream().noneMatch(one -> one.hasEarlier || one.hasLater)) {
            return readings;
        }
        long from = partitions.stream()
                .filter(Partition::hasEarlier)
                .mapToLong(one -> one.messages.get(0).kafkaMillis())
                .max()
                .orElse(Long.MIN_VALUE);
        long to = partitions.stream()
                .filter(Partition::hasLater)
                .mapToLong(one -> one.messages.get(one.messages.size() - 1).kafkaMillis())
                .min()
                .orElse(Long.MAX_VALUE);
        SampledReadings shared = decode(format, Long.MAX_VALUE, from, to);
        return shared.spreadSensor() != null && 4 * shared.samples() > readings.samples() ? shared : readings;
    }

    /** Decodes the first messages, merging the partitions as a job with {@code keyed: false} does. */
    public SampledReadings decode(MessageFormat format, long mostSamples) {
        return decode(format, mostSamples, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private SampledReadings decode(MessageFormat format, long mostSamples, long afterMillis, long beforeMillis) {
        Decoder decoder = format.newDecoder(warning -> {});
        Queue<Head> heads = new PriorityQueue<>(Comparator.<Head>comparingLong(head -> head.message.kafkaMillis())
                .thenComparingLong(Head::firstNanos));
        partitions.forEach(partition -> heads.add(new Head(partition.messages.iterator(), decoder)));
        SampledReadings readings = new SampledReadings(maxSamples);
        while (!heads.isEmpty() && !readings.isFull() && readings.samples() < mostSamples) {
            Head head = heads.remove();
            if (head.message.kafkaMillis() > afterMillis && head.message.kafkaMillis() < beforeMillis) {
                readings.next(head.message.origin());
                head.decoded.forEach(readings::reading);
                head.rejects.forEach(readings::reject);
            }
            if (head.rest.hasNext()) {
                heads.add(new Head(head.rest, decoder));
            }
        }
        return readings;
    }

    /** A partition's next message, decoded. */
    private static final class Head implements ReadingReceiver {
        final Message message;
        final Iterator<Message> rest;
        final List<Reading> decoded = new ArrayList<>();
        final List<Reject> rejects = new ArrayList<>();

        Head(Iterator<Message> messages, Decoder decoder) {
            message = messages.next();
            rest = messages;
            decoder.decode(message, this);
        }

        long firstNanos() {
            return decoded.isEmpty() ? Long.MIN_VALUE : decoded.get(0).timeNanos();
        }

        @Override
        public void reading(Reading reading) {
            decoded.add(reading);
        }

        @Override
        public void reject(Reject reject) {
            rejects.add(reject);
        }
    }
}
