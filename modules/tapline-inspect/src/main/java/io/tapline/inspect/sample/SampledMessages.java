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
 * Messages as they were read.
 *
 * @param headers the names of all their headers
 * @param extent which part of the input they are, in words
 * @param room how many samples of them fit into memory
 */
public record SampledMessages(
        List<Partition> partitions, Set<String> headers, boolean fromKafka, String extent, long room) {
    private static final int OVERHEAD_BYTES = 140;

    /** One partition's messages, at least one, and whether it has others before and after them. */
    public record Partition(List<Message> messages, boolean hasEarlier, boolean hasLater) {}

    static int heapBytes(int payload) {
        return OVERHEAD_BYTES + payload;
    }

    public Stream<Message> stream() {
        return partitions.stream().flatMap(partition -> partition.messages().stream());
    }

    /** All readings. If sensors are spread, only of the time that all partitions cover: the rest would show holes. */
    public SampledReadings decode(MessageFormat format) {
        SampledReadings tracks = decode(format, Long.MAX_VALUE);
        if (tracks.spreadSensor() == null || partitions.stream().noneMatch(one -> one.hasEarlier || one.hasLater)) {
            return tracks;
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
        return shared.spreadSensor() != null && 4 * shared.samples() > tracks.samples() ? shared : tracks;
    }

    /** The first readings, with the partitions merged as {@code keyed: false} merges them. */
    public SampledReadings decode(MessageFormat format, long mostSamples) {
        return decode(format, mostSamples, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private SampledReadings decode(MessageFormat format, long mostSamples, long afterMillis, long beforeMillis) {
        Decoder decoder = format.newDecoder(warning -> {});
        Queue<Head> heads = new PriorityQueue<>(Comparator.<Head>comparingLong(head -> head.message.kafkaMillis())
                .thenComparingLong(Head::firstNanos));
        partitions.forEach(partition -> heads.add(new Head(partition.messages.iterator(), decoder)));
        SampledReadings tracks = new SampledReadings(room);
        while (!heads.isEmpty() && !tracks.isFull() && tracks.samples() < mostSamples) {
            Head head = heads.remove();
            if (head.message.kafkaMillis() > afterMillis && head.message.kafkaMillis() < beforeMillis) {
                tracks.next(head.message.origin());
                head.readings.forEach(tracks::reading);
                head.rejects.forEach(tracks::reject);
            }
            if (head.rest.hasNext()) {
                heads.add(new Head(head.rest, decoder));
            }
        }
        return tracks;
    }

    /** A partition's next message, decoded. */
    private static final class Head implements ReadingReceiver {
        final Message message;
        final Iterator<Message> rest;
        final List<Reading> readings = new ArrayList<>();
        final List<Reject> rejects = new ArrayList<>();

        Head(Iterator<Message> messages, Decoder decoder) {
            message = messages.next();
            rest = messages;
            decoder.decode(message, this);
        }

        long firstNanos() {
            return readings.isEmpty() ? Long.MIN_VALUE : readings.get(0).timeNanos();
        }

        @Override
        public void reading(Reading reading) {
            readings.add(reading);
        }

        @Override
        public void reject(Reject reject) {
            rejects.add(reject);
        }
    }
}
