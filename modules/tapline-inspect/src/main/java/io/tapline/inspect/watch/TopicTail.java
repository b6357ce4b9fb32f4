package io.tapline.inspect.watch;

import io.tapline.formats.ReadingReceiver;
import io.tapline.kafka.KafkaInput;
import io.tapline.messages.Decoder;
import io.tapline.messages.Message;
import io.tapline.pipeline.RootCause;
import io.tapline.signal.Origin;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Follows a job's source from a little before now. It joins no consumer group, so it cannot move anyone's offsets. */
final class TopicTail implements Runnable {
    private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration BETWEEN_CHECKS = Duration.ofSeconds(2);
    private static final Map<String, String> DEFAULTS = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_committed",
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            String.valueOf(4 << 20),
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            "100");

    private final KafkaInput source;
    private final Duration lookBack;
    private final ReadingReceiver receiver;
    private final Decoder decoder;

    /** Where to carry on with a new consumer after a failure. */
    private final Map<TopicPartition, Long> nextOffsets = new HashMap<>();

    private Map<TopicPartition, Long> previousEnds = Map.of();
    private volatile @Nullable String problem;

    TopicTail(KafkaInput source, Duration lookBack, ReadingReceiver receiver) {
        this.source = source;
        this.lookBack = lookBack;
        this.receiver = receiver;
        decoder = source.format().newDecoder();
    }

    /** Why the newest messages are not on the page. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** Reads until the thread is interrupted or reading fails. The next call carries on. */
    @Override
    public void run() {
        Properties settings = source.topic().settings(DEFAULTS);
        settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "latest");
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            while (!Thread.currentThread().isInterrupted()) {
                assign(consumer);
                long until = System.nanoTime() + BETWEEN_CHECKS.toNanos();
                while (!consumer.assignment().isEmpty() && System.nanoTime() - until < 0) {
                    consumer.poll(Duration.ofMillis(100)).forEach(this::decode);
                }
                if (consumer.assignment().isEmpty()) {
                    problem = "The broker at " + source.topic().servers() + " has no " + source.subscription() + ".";
                    return;
                }
            }
        } catch (InterruptException e) {
            Thread.currentThread().interrupt();
        } catch (TimeoutException e) {
            problem = "The broker at " + source.topic().servers() + " does not answer. Trying again.";
        } catch (RuntimeException e) {
            // Besides Kafka, a schema registry can be away.
            problem = "Cannot read " + source.subscription() + ": " + RootCause.message(e) + ". Trying again.";
        }
    }

    /** Takes up new partitions. Asking for their ends also finds a lost broker, which a poll never reports. */
    private void assign(KafkaConsumer<byte[], byte[]> consumer) {
        Set<TopicPartition> all = partitions(consumer)
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .collect(Collectors.toSet());
        Map<TopicPartition, Long> ends = consumer.endOffsets(all, REQUEST_TIMEOUT);
        if (!all.equals(consumer.assignment())) {
            long from = Math.max(0, System.currentTimeMillis() - lookBack.toMillis());
            Map<TopicPartition, OffsetAndTimestamp> recent = consumer.offsetsForTimes(
                    all.stream().collect(Collectors.toMap(partition -> partition, partition -> from)), REQUEST_TIMEOUT);
            consumer.assign(all);
            ends.forEach((partition, end) -> {
                OffsetAndTimestamp first = recent.get(partition);
                long next = nextOffsets.getOrDefault(partition, 0L);
                // An offset beyond the end is from a topic that has been replaced.
                consumer.seek(partition, Math.max(first == null ? end : first.offset(), next > end ? 0 : next));
            });
        }
        if (!all.isEmpty()) {
            // A reader is always a little behind the present ends, so it is measured against the previous ones.
            long behind = all.stream()
                    .mapToLong(partition -> Math.max(
                            0,
                            previousEnds.getOrDefault(partition, 0L) - consumer.position(partition, REQUEST_TIMEOUT)))
                    .sum();
            problem = behind == 0
                    ? null
                    : "Catching up: the plots are over " + Text.counted(behind, "message") + " behind.";
        }
        previousEnds = ends;
    }

    private Stream<PartitionInfo> partitions(KafkaConsumer<byte[], byte[]> consumer) {
        if (source.subscription().pattern() == null) {
            return source.subscription().names().stream()
                    .flatMap(name -> consumer.partitionsFor(name, REQUEST_TIMEOUT).stream());
        }
        return consumer.listTopics(REQUEST_TIMEOUT).values().stream()
                .flatMap(List::stream)
                .filter(info -> source.subscription().includes(info.topic()));
    }

    private void decode(ConsumerRecord<byte[], byte[]> record) {
        Message.Headers headers = name -> {
            Header header = record.headers().lastHeader(name);
            return header == null ? null : header.value();
        };
        Origin origin = Origin.offset(record.topic(), record.partition(), record.offset());
        decoder.decode(new Message(record.value(), record.key(), record.timestamp(), origin, headers), receiver);
        nextOffsets.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
    }
}
