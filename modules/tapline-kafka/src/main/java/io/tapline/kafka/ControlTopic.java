package io.tapline.kafka;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.FirstRules;
import io.tapline.flink.internal.RuleFeed;
import io.tapline.pipeline.RootCause;
import io.tapline.pipeline.RuleSource;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import io.tapline.signal.FilterRules;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one-partition topic whose newest valid message holds a job's rules.
 *
 * @param fileDesigns those of the job file's rules, most of which a message usually shares
 */
public record ControlTopic(KafkaTopic topic, RuleMessages messages, StageDesigns fileDesigns) implements RuleSource {
    private static final Logger LOG = LoggerFactory.getLogger(ControlTopic.class);

    /** The search for the newest valid message goes back by this many offsets at a time. */
    private static final int WINDOW = 8;

    /** Leaves room for what Kafka adds around the largest message. */
    private static final String MOST_BATCH_BYTES = String.valueOf(RuleMessages.MOST_BYTES + 1024);

    /** A valid message, and its designed rules. */
    public record Published(long offset, long kafkaMillis, byte[] message, FilterRules rules) {}

    @Override
    public String describe() {
        return topic.toString();
    }

    @Override
    public RuleFeed addTo(StreamExecutionEnvironment env, FilterRules fallback, boolean follows) throws IOException {
        createIfMissing(LOG::warn);
        // A job that follows the topic rejects the bad messages itself.
        FirstRules first = newest(fileDesigns, follows ? warning -> {} : LOG::warn)
                .map(found -> new FirstRules(found.rules(), found.offset(), found.kafkaMillis(), true))
                .orElse(FirstRules.of(fallback));
        if (!first.rules().stagedEntries().equals(fallback.stagedEntries())) {
            LOG.warn(
                    "the job file's filters do not apply, since the {} holds rules (offset {}); 'tapline retune' publishes the file's",
                    topic,
                    first.offset());
        }
        return new RuleFeed(first, follows ? ControlStream.addTo(env, this, first) : null);
    }

    /** Returns the newest valid message, and warns of each bad one after it. A topic that is missing holds none. */
    public Optional<Published> newest(StageDesigns designs, Consumer<String> warn) throws IOException {
        Map<String, Object> settings = topic.lookupSettings(false);
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "20");
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            int partitions = consumer.partitionsFor(topic.name(), KafkaTopic.REQUEST_TIMEOUT)
                    .size();
            if (partitions > 1) {
                throw new InvalidInputException("the control " + topic + " has " + partitions
                        + " partitions, so no message is the newest; it must have one");
            }
            return partitions == 0 ? Optional.empty() : searchBackwards(consumer, designs, warn);
        } catch (KafkaException e) {
            throw new IOException("cannot read the control topic: " + topic.explain(e), e);
        }
    }

    /** Writes the message, and returns its offset. */
    public long publish(byte[] message) throws IOException, InterruptedException {
        Map<String, Object> settings = topic.lookupSettings(false);
        settings.remove(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG);
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, MOST_BATCH_BYTES);
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, KafkaTopic.REQUEST_TIMEOUT.toMillis());
        try (var producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
            // A compacted topic needs a key, and then keeps the newest message.
            return producer.send(
                            new ProducerRecord<>(topic.name(), 0, "filters".getBytes(StandardCharsets.UTF_8), message))
                    .get()
                    .offset();
        } catch (ExecutionException | KafkaException e) {
            throw new IOException("cannot write to the " + topic + ": " + RootCause.message(e), e);
        }
    }

    /** Creates the topic with one partition and no expiry, and returns whether it was missing. Warns if it may not. */
    public boolean createIfMissing(Consumer<String> warn) throws IOException {
        if (topic.allNames().contains(topic.name())) {
            return false;
        }
        NewTopic wanted = new NewTopic(topic.name(), Optional.of(1), Optional.empty())
                .configs(Map.of(
                        TopicConfig.RETENTION_MS_CONFIG,
                        "-1",
                        TopicConfig.RETENTION_BYTES_CONFIG,
                        "-1",
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                        MOST_BATCH_BYTES));
        Admin admin = Admin.create(topic.lookupSettings(false));
        try {
            admin.createTopics(List.of(wanted), new CreateTopicsOptions().timeoutMs((int)
                                    KafkaTopic.REQUEST_TIMEOUT.toMillis()))
                    .all()
                    .get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                warn.accept("there is no control " + topic + ", and it cannot be created: " + RootCause.message(e));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while creating the " + topic);
        } finally {
            admin.close(Duration.ZERO);
        }
        return true;
    }

    /** How errors call a message. */
    static String nameOf(long offset) {
        return "the message at offset " + offset;
    }

    private Optional<Published> searchBackwards(
            KafkaConsumer<byte[], byte[]> consumer, StageDesigns designs, Consumer<String> warn) {
        TopicPartition partition = new TopicPartition(topic.name(), 0);
        consumer.assign(List.of(partition));
        long start = consumer.beginningOffsets(List.of(partition), KafkaTopic.REQUEST_TIMEOUT)
                .getOrDefault(partition, 0L);
        long end = consumer.endOffsets(List.of(partition), KafkaTopic.REQUEST_TIMEOUT)
                .getOrDefault(partition, 0L);
        for (; end > start; end -= WINDOW) {
            for (ConsumerRecord<byte[], byte[]> message :
                    newestFirst(consumer, partition, Math.max(start, end - WINDOW), end)) {
                byte[] value = Objects.requireNonNullElse(message.value(), new byte[0]);
                try {
                    return Optional.of(new Published(
                            message.offset(),
                            message.timestamp(),
                            value,
                            messages.read(nameOf(message.offset()), value, designs)));
                } catch (RuntimeException e) {
                    // The running job refuses a message for any exception, so none may stop the next start either.
                    warn.accept("in the control topic, passing over " + RootCause.message(e));
                }
            }
        }
        return Optional.empty();
    }

    private static Deque<ConsumerRecord<byte[], byte[]>> newestFirst(
            KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long from, long until) {
        Deque<ConsumerRecord<byte[], byte[]>> found = new ArrayDeque<>();
        consumer.seek(partition, from);
        long deadline = System.nanoTime() + KafkaTopic.REQUEST_TIMEOUT.toNanos();
        while (consumer.position(partition, KafkaTopic.REQUEST_TIMEOUT) < until) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("no message arrived");
            }
            consumer.poll(Duration.ofMillis(100)).records(partition).stream()
                    .filter(message -> message.offset() < until)
                    .forEach(found::push);
        }
        return found;
    }
}
