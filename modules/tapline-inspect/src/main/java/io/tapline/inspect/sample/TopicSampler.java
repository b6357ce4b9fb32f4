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

/** Reads the newest messages of topics. It joins no consumer group, so it cannot move anyone's offsets. */
public final class TopicSampler {
    private static final int MOST_HEADERS = 100;
    private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(15);
    private static final Map<String, String> DEFAULTS = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_committed",
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            String.valueOf(PollLimits.MESSAGES),
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            String.valueOf(4 << 20),
            // Closing the consumer waits for its last fetch, which finds nothing, so fetches are kept short.
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            "20");

    /**
     * The sample of one partition. Each gives the same fraction of its messages, so that all cover about the same
     * period.
     */
    private static final class PartitionSample {
        final List<Message> messages = new ArrayList<>();
        final long end;
        final boolean hasEarlier;
        long bytesLeft;
        boolean hasLater = true;

        PartitionSample(long end, boolean hasEarlier, long bytesLeft) {
            this.end = end;
            this.hasEarlier = hasEarlier;
            this.bytesLeft = bytesLeft;
        }
    }

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final SamplingLimits limits;
    private final Map<TopicPartition, PartitionSample> samples = new LinkedHashMap<>();
    private final Set<String> headers = new TreeSet<>();
    private long offsets;
    private long bytesLeft;
    private int read;

    private TopicSampler(KafkaConsumer<byte[], byte[]> consumer, SamplingLimits limits) {
        this.consumer = consumer;
        this.limits = limits;
        bytesLeft = limits.bytes();
    }

    /** {@code brokers} says how to reach the topics with these names. */
    public static SampledMessages read(KafkaTopic brokers, List<String> names, SamplingLimits limits)
            throws IOException {
        String subject = "topic " + String.join(", ", names) + " at " + brokers.servers();
        Properties settings = brokers.settings(DEFAULTS);
        settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        for (String name : names) {
            brokers.named(name).lookUp(false);
        }
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            return new TopicSampler(consumer, limits).read(names, subject);
        } catch (AuthorizationException e) {
            throw new IOException("this login may not read " + subject + "; give another with --property", e);
        } catch (KafkaException e) {
            throw new IOException("cannot read " + subject + ": " + RootCause.message(e), e);
        }
    }

    private SampledMessages read(List<String> names, String subject) throws IOException {
        divide(names.stream()
                .flatMap(name -> consumer.partitionsFor(name, REQUEST_TIMEOUT).stream())
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList());
        try (ProgressLine progress = limits.begin()) {
            while (pauseFinished() && limits.hasTime()) {
                consumer.poll(Duration.ofMillis(50)).forEach(this::keep);
                progress.show(read, Math.min(offsets, limits.messages()));
            }
        }
        boolean timedOut = pauseFinished();
        if (read == 0 && timedOut) {
            throw new IOException(
                    "no message of " + subject + " arrived in " + limits.timeInWords() + "; --timeout allows more");
        }
        if (read == 0) {
            throw new InvalidInputException(subject + " is empty; inspect it once it has messages");
        }
        List<SampledMessages.Partition> partitions = samples.values().stream()
                .filter(sample -> !sample.messages.isEmpty())
                .map(sample -> new SampledMessages.Partition(sample.messages, sample.hasEarlier, sample.hasLater))
                .toList();
        return new SampledMessages(partitions, headers, true, extent(timedOut), limits.samples());
    }

    private void divide(List<TopicPartition> partitions) {
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, REQUEST_TIMEOUT);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, REQUEST_TIMEOUT);
        Map<TopicPartition, Long> sizes = new HashMap<>();
        starts.forEach((partition, start) -> sizes.put(partition, ends.getOrDefault(partition, start) - start));
        offsets = sizes.values().stream().mapToLong(size -> size).sum();
        consumer.assign(partitions);
        for (TopicPartition partition : partitions) {
            long size = sizes.getOrDefault(partition, 0L);
            double weight = (double) size / Math.max(1, offsets);
            long wanted = Math.min(size, (long) Math.ceil(weight * limits.messages()));
            long end = ends.getOrDefault(partition, 0L);
            consumer.seek(partition, end - wanted);
            samples.put(partition, new PartitionSample(end, wanted < size, (long) Math.ceil(weight * limits.bytes())));
        }
    }

    /** Pauses the partitions that are finished, and returns whether any is left to read. */
    private boolean pauseFinished() {
        samples.forEach((partition, sample) -> {
            if (sample.bytesLeft > 0 && bytesLeft > 0 && consumer.position(partition, REQUEST_TIMEOUT) >= sample.end) {
                sample.hasLater = false;
            }
            if (sample.bytesLeft <= 0 || bytesLeft <= 0 || !sample.hasLater) {
                consumer.pause(List.of(partition));
            }
        });
        return consumer.paused().size() < samples.size();
    }

    private void keep(ConsumerRecord<byte[], byte[]> record) {
        PartitionSample sample =
                Objects.requireNonNull(samples.get(new TopicPartition(record.topic(), record.partition())));
        if (record.offset() >= sample.end || sample.bytesLeft <= 0 || bytesLeft <= 0) {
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
        sample.messages.add(new Message(
                record.value(),
                record.key(),
                record.timestamp(),
                Origin.offset(record.topic(), record.partition(), record.offset()),
                own.isEmpty() ? Message.Headers.NONE : Map.copyOf(own)::get));
        sample.bytesLeft -= bytes;
        bytesLeft -= bytes;
        read++;
    }

    private String extent(boolean timedOut) {
        String partitions = samples.size() == 1 ? "1 partition" : samples.size() + " partitions";
        String ofAll = " messages of about " + Text.count(offsets) + " in " + partitions;
        if (samples.values().stream().anyMatch(sample -> sample.hasLater && !sample.messages.isEmpty()) || timedOut) {
            return Text.count(read) + ofAll + ", as many as "
                    + (timedOut ? "came in " + limits.timeInWords() + " (--timeout)" : "fit (--memory)");
        }
        return offsets > limits.messages()
                ? "the newest " + Text.count(read) + ofAll + " (--messages)"
                : "all " + Text.count(read) + " messages in " + partitions;
    }
}
