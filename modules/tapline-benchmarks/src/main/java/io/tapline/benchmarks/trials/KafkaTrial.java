package io.tapline.benchmarks.trials;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The samples a second that a {@link Relay} moves from topic to topic. One relay runs through all rounds. A round's input
 * is one transaction, so the relay sees none of it until the clock starts.
 */
final class KafkaTrial implements Trial {
    private static final Duration WARM_UP = Duration.ofSeconds(25);
    private static final int LEAST_SAMPLES = 300_000;

    /** A sensor's first block is held until another follows. */
    private static final int LEAST_TURNS = 3;

    /** With more, the rounds of blocks would fill the disk. */
    private static final int MOST_SAMPLES = 40_000_000;

    private static final long LOOK_MILLIS = 10;

    /** The output is read only when it has not grown for this long, since reading it takes a core. */
    private static final Duration QUIET = Duration.ofMillis(400);

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final MessageShape shape;
    private final String input;
    private final TopicPartition output;
    private final Admin admin;
    private final Relay relay;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private long sent;
    private long received;
    private long lastOffset;
    private double lastRate;

    private KafkaTrial(MessageShape shape, String side, String servers) throws Exception {
        this.shape = shape;
        input = shape + "-" + side;
        output = new TopicPartition(input + "-out", 0);
        admin = Admin.create(Map.of("bootstrap.servers", servers));
        admin.createTopics(List.of(new NewTopic(input, 1, (short) 1), new NewTopic(output.topic(), 1, (short) 1)))
                .all()
                .get();
        producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", servers, "batch.size", 1 << 18, "transactional.id", input),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", servers, "max.poll.records", 20_000, "fetch.max.wait.ms", 10),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        consumer.assign(List.of(output));
        consumer.seek(output, 0);
        relay = side.equals("bytes")
                ? new ByteRelay(servers, input, output.topic())
                : new JobRelay(shape, side.equals(Sides.TAPLINE), servers, input, output.topic());
        producer.initTransactions();
    }

    /** For a shape such as {@code json-blocks}. A side is {@code tapline}, {@code copy} or {@code bytes}. */
    static Trial warm(String shape, List<String> sides, String servers) throws Exception {
        MessageShape named = MessageShape.valueOf(shape.toUpperCase(Locale.ROOT).replace('-', '_'));
        return Sides.warm(sides, WARM_UP, side -> new KafkaTrial(named, side, servers));
    }

    /** A round takes one commit interval, and so pays for one commit, unless {@link #MOST_SAMPLES} cuts it short. */
    @Override
    public double run() throws Exception {
        double wanted = Math.min(MOST_SAMPLES, Math.max(LEAST_SAMPLES, lastRate * Relay.COMMIT_INTERVAL.toSeconds()));
        long samples = Math.max(LEAST_TURNS, Math.round(wanted / shape.samplesPerTurn())) * shape.samplesPerTurn();
        send(samples);
        long start = System.nanoTime();
        producer.commitTransaction();
        lastRate = samples * 1e9 / (awaitOutput(start) - start);
        return lastRate;
    }

    @Override
    public void close() throws IOException {
        producer.close();
        consumer.close();
        relay.close();
        admin.deleteTopics(List.of(input, output.topic()));
        admin.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost message fails the commit.
    private void send(long samples) throws IOException {
        producer.beginTransaction();
        for (long end = sent + samples; sent < end; sent += shape.samples) {
            int index = Math.toIntExact(sent / shape.samples);
            producer.send(new ProducerRecord<>(input, 0, MessageShape.key(index), shape.message(index)));
        }
        producer.flush();
    }

    /** Counts all output, and returns the time at which its last message was in the topic. */
    private long awaitOutput(long start) throws Exception {
        long due = sent - (long) MessageShape.SENSORS * relay.delay();
        NavigableMap<Long, Long> timeOfEnd = new TreeMap<>();
        while (received < due && System.nanoTime() - start < PATIENCE.toNanos()) {
            Thread.sleep(LOOK_MILLIS);
            relay.check();
            long end = endOffset();
            long since = timeOfEnd.computeIfAbsent(end, offset -> System.nanoTime());
            if (System.nanoTime() - since > QUIET.toNanos()) {
                readUpTo(end);
            }
        }
        if (received != due) {
            throw new IllegalStateException(received + " samples came out, not " + due);
        }
        Map.Entry<Long, Long> whenComplete = timeOfEnd.higherEntry(lastOffset);
        return whenComplete == null ? System.nanoTime() : whenComplete.getValue();
    }

    private void readUpTo(long end) throws IOException {
        while (consumer.position(output) < end) {
            for (ConsumerRecord<byte[], byte[]> message : consumer.poll(Duration.ofMillis(100))) {
                received += shape.samplesInResult(message.value());
                lastOffset = message.offset();
            }
        }
    }

    private long endOffset() {
        return Objects.requireNonNull(consumer.endOffsets(List.of(output)).get(output));
    }
}
