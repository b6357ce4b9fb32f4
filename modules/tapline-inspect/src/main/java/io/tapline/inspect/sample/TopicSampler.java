package io.tapline.inspect.sample;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.KafkaTopic;
import io.tapline.kafka.source.PollLimits;
import io.tapline.messages.Message;
import io.tapline.pipeline.RootCause;
import io.tapline.report.ProgressLine;
import io.tapline.signal.Origin;
import io.tapline.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the newest messages of topics. It is in no group, so it cannot commit an offset. */
public final class TopicSampler {
    private static final int MOST_HEADERS = 100;
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final Map<String, String> DEFAULTS = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_committed",
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            String.valueOf(PollLimits.MESSAGES),
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            String.valueOf(4 << 20),
            // Closing waits for the last fetch, which finds nothing.
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            "20");

    /** Each partition gets the same share of its messages, so that all cover about the same time. */
    private static final class Share {
        final List<Message> messages = new ArrayList<>();
        final long end;
        final boolean hasEarlier;
        long room;
        boolean hasLater = true;

        Share(long end, boolean hasEarlier, long room) {
            this.end = end;
            this.hasEarlier = hasEarlier;
            this.room = room;
        }
    }

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final SamplingLimits bounds;
    private final Map<TopicPartition, Share> shares = new LinkedHashMap<>();
    private final Set<String> headers = new TreeSet<>();
    private long offsets;
    private long room;
    private int read;

    private TopicSampler(KafkaConsumer<byte[], byte[]> consumer, SamplingLimits bounds) {
        this.consumer = consumer;
        this.bounds = bounds;
        room = bounds.bytes();
    }

    /** {@code brokers} says how to reach the topics with these names. */
    public static SampledMessages read(KafkaTopic brokers, List<String> names, SamplingLimits bounds)
            throws IOException {
        String subject = "topic " + String.join(", ", names) + " at " + brokers.servers();
        Properties settings = brokers.settings(DEFAULTS);
        settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        for (String name : names) {
            brokers.named(name).visit(false);
        }
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            return new TopicSampler(consumer, bounds).read(names, subject);
        } catch (AuthorizationException e) {
            throw new IOException("this login may not read " + subject + "; give another with --property", e);
        } catch (KafkaException e) {
            throw new IOException("cannot read " + subject + ": " + RootCause.root(e), e);
        }
    }

    private SampledMessages read(List<String> names, String subject) throws IOException {
        divide(names.stream()
                .flatMap(name -> consumer.partitionsFor(name, PATIENCE).stream())
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList());
        try (ProgressLine progress = bounds.begin()) {
            while (pauseFinished() && bounds.hasTime()) {
                consumer.poll(Duration.ofMillis(50)).forEach(this::keep);
                progress.show(read, Math.min(offsets, bounds.messages()));
            }
        }
        boolean timedOut = pauseFinished();
        if (read == 0 && timedOut) {
            throw new IOException(
                    "no message of " + subject + " arrived in " + bounds.timeInWords() + "; --timeout allows more");
        }
        if (read == 0) {
            throw new InvalidInputException(subject + " is empty; inspect it once it has messages");
        }
        List<SampledMessages.Partition> partitions = shares.values().stream()
                .filter(share -> !share.messages.isEmpty())
                .map(share -> new SampledMessages.Partition(share.messages, share.hasEarlier, share.hasLater))
                .toList();
        return new SampledMessages(partitions, headers, true, extent(timedOut), bounds.samples());
    }

    private void divide(List<TopicPartition> partitions) {
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PATIENCE);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
        Map<TopicPartition, Long> sizes = new HashMap<>();
        starts.forEach((partition, start) -> sizes.put(partition, ends.getOrDefault(partition, start) - start));
        offsets = sizes.values().stream().mapToLong(size -> size).sum();
        consumer.assign(partitions);
        for (TopicPartition partition : partitions) {
            long size = sizes.getOrDefault(partition, 0L);
            double weight = (double) size / Math.max(1, offsets);
            long wanted = Math.min(size, (long) Math.ceil(weight * bounds.messages()));
            long end = ends.getOrDefault(partition, 0L);
            consumer.seek(partition, end - wanted);
            shares.put(partition, new Share(end, wanted < size, (long) Math.ceil(weight * bounds.bytes())));
        }
    }

    /** Whether any partition is left to read. */
    private boolean pauseFinished() {
        shares.forEach((partition, share) -> {
            if (share.room > 0 && room > 0 && consumer.position(partition, PATIENCE) >= share.end) {
                share.hasLater = false;
            }
            if (share.room <= 0 || room <= 0 || !share.hasLater) {
                consumer.pause(List.of(partition));
            }
        });
        return consumer.paused().size() < shares.size();
    }

    private void keep(ConsumerRecord<byte[], byte[]> record) {
        Share share = Objects.requireNonNull(shares.get(new TopicPartition(record.topic(), record.partition())));
        if (record.offset() >= share.end || share.room <= 0 || room <= 0) {
            return;
        }
        int bytes = SampledMessages.heapBytes(record.serializedKeySize() + record.serializedValueSize());
        Map<String, byte[]> own = new HashMap<>();
        for (Header header : record.headers()) {
            if (header.value() != null && (headers.size() < MOST_HEADERS || headers.contains(header.key()))) {
                headers.add(header.key());
                own.put(header.key(), header.value());
                bytes += SampledMessages.heapBytes(header.key().length() + header.value().length);
            }
        }
        share.messages.add(new Message(
                record.value(),
                record.key(),
                record.timestamp(),
                Origin.offset(record.topic(), record.partition(), record.offset()),
                own.isEmpty() ? Message.Headers.NONE : Map.copyOf(own)::get));
        share.room -= bytes;
        room -= bytes;
        read++;
    }

    private String extent(boolean timedOut) {
        String partitions = shares.size() == 1 ? "1 partition" : shares.size() + " partitions";
        String ofAll = " messages of about " + Text.count(offsets) + " in " + partitions;
        if (shares.values().stream().anyMatch(share -> share.hasLater && !share.messages.isEmpty()) || timedOut) {
            return Text.count(read) + ofAll + ", as many as "
                    + (timedOut ? "came in " + bounds.timeInWords() + " (--timeout)" : "fit (--memory)");
        }
        return offsets > bounds.messages()
                ? "the newest " + Text.count(read) + ofAll + " (--messages)"
                : "all " + Text.count(read) + " messages in " + partitions;
    }
}
