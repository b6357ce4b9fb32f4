package io.tapline.cli.cluster;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapline.cli.run.Feed;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.awaitility.core.ConditionTimeoutException;

/**
 * Reads what is committed to the topic {@code filtered}, and fails at the first sample that is not its sensor's next
 * one with the right value and the right edge flag. So it sees any loss, repeat, disorder or cut.
 */
final class Audit implements AutoCloseable {
    static final String TOPIC = "filtered";

    private final Cluster cluster;
    private final String servers;
    private final Queue<Segment> segments;
    private final KafkaConsumer<String, String> consumer;
    private final List<TopicPartition> partitions;
    private double[] taps;
    private long samples;

    Audit(Cluster cluster, String servers, Sensors sensors, double[] taps) {
        this.cluster = cluster;
        this.servers = servers;
        this.segments = sensors.segments;
        this.taps = taps;
        consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", servers, "isolation.level", "read_committed", "max.poll.records", 100_000),
                new StringDeserializer(),
                new StringDeserializer());
        partitions = consumer.partitionsFor(TOPIC).stream()
                .map(partition -> new TopicPartition(TOPIC, partition.partition()))
                .toList();
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
    }

    long samples() {
        return samples;
    }

    void readUntil(String what, Callable<Boolean> condition) throws IOException {
        try {
            Patience.until(what, () -> {
                cluster.supervise();
                read();
                return condition.call();
            });
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("waited in vain for " + what + cluster.lastTroubles(), e);
        }
    }

    /** Reads on for at least this long. */
    void readFor(Duration time) throws IOException {
        long end = System.nanoTime() + time.toNanos();
        readUntil("the end of " + time, () -> System.nanoTime() - end > 0);
    }

    /** Reads every output that can be computed from what has been sent by now. */
    void catchUp() throws IOException {
        Map<Segment, Integer> due =
                segments.stream().collect(toMap(segment -> segment, segment -> segment.computable(taps)));
        readUntil("the output so far", () -> due.keySet().stream().allMatch(each -> each.checked >= due.get(each)));
    }

    /** Reads the tails too, and makes sure that nothing follows them. All segments must have ended. */
    void finish() throws IOException {
        readUntil("all tails", segments::isEmpty);
        readToEnd();
    }

    /** Call this while the job is stopped. All output after what it has written must come from these taps. */
    void changeTaps(double[] newTaps) throws IOException {
        readToEnd();
        segments.forEach(segment -> segment.forgetAllBut(taps.length / 2));
        taps = newTaps;
    }

    @Override
    public void close() {
        consumer.close();
    }

    /** The lag of a read-committed consumer leaves out open transactions, so another must say where the end is. */
    private void readToEnd() throws IOException {
        Map<TopicPartition, Long> ends;
        try (var uncommitted = new KafkaConsumer<>(
                Map.<String, Object>of("bootstrap.servers", servers),
                new StringDeserializer(),
                new StringDeserializer())) {
            ends = uncommitted.endOffsets(partitions);
        }
        readUntil("the topic's end", () -> partitions.stream()
                .allMatch(each -> consumer.position(each) >= ends.get(each)));
    }

    /** Takes what has arrived, but returns after a second even if there is more. */
    private void read() {
        long end = System.nanoTime() + Duration.ofSeconds(1).toNanos();
        for (boolean more = true; more && System.nanoTime() - end < 0; ) {
            var records = consumer.poll(Duration.ofMillis(10));
            records.forEach(record -> check(Feed.parse(record.value())));
            more = !records.isEmpty();
        }
        // A causal rule has no tail, so its segment may end after its last output.
        segments.removeIf(Segment::isDone);
    }

    private void check(JsonNode output) {
        String sensor = output.get("sensor").asText();
        Segment segment = segments.stream()
                .filter(each -> each.sensor.equals(sensor))
                .findFirst()
                .orElseThrow(() -> new AssertionError("output for which there is no input: " + output));
        long time = output.get("time").asLong();
        boolean edge = output.path("flags").toString().contains("edge");
        for (JsonNode value : output.has("values") ? output.get("values") : List.of(output.get("value"))) {
            segment.check(taps, time, value.asDouble(), edge);
            time += segment.periodMillis;
            samples++;
        }
        if (segment.isDone()) {
            segments.remove(segment);
        }
    }
}
