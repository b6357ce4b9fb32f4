package io.tapline.cli.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import io.tapline.cli.run.Feed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sensors that keep sending to the topic {@code readings}, whatever happens to the job and the broker. */
final class Sensors implements AutoCloseable {
    static final String TOPIC = "readings";

    /** 500 Hz, as in {@code docker/job.yaml}. */
    static final long PERIOD_MILLIS = 2;

    private static final int BLOCK = 25;

    /** The segments in the order in which they started. Each stays until the audit has checked all of it. */
    final Queue<Segment> segments = new ConcurrentLinkedQueue<>();

    private final List<Segment> sending = new ArrayList<>();
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final KafkaProducer<String, String> producer;

    /** Each sensor sends 25 samples at each tick. */
    Sensors(String servers, Duration tick) {
        producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", servers, "max.block.ms", 600_000, "delivery.timeout.ms", 600_000),
                new StringSerializer(),
                new StringSerializer());
        clock.scheduleWithFixedDelay(this::tick, 0, tick.toMillis(), MILLISECONDS);
    }

    Segment start(String sensor) {
        return start(new Segment(sensor, Feed.START_MILLIS, PERIOD_MILLIS));
    }

    synchronized Segment start(Segment segment) {
        segments.add(segment);
        sending.add(segment);
        return segment;
    }

    /** The job may now emit the segment's tail. */
    synchronized void end(Segment segment) {
        sending.remove(segment);
        segment.ended = true;
    }

    /** Stops all sensors from sending without ending their segments, and returns those segments. */
    synchronized List<Segment> pause() {
        List<Segment> paused = List.copyOf(sending);
        sending.clear();
        return paused;
    }

    @Override
    public void close() {
        clock.shutdownNow();
        producer.close(Duration.ZERO);
    }

    /** Sends a segment's latest samples again, as a gateway does with its buffer. Returns how many. */
    synchronized int resend(Segment segment, int most) {
        int from = Math.max(0, segment.sent - most) / BLOCK * BLOCK;
        for (int first = from; first < segment.sent; first += BLOCK) {
            sendBlock(segment, first);
        }
        return segment.sent - from;
    }

    /** Pauses or resumes one sensor. */
    synchronized void mute(Segment segment, boolean isMute) {
        sending.remove(segment);
        if (!isMute) {
            sending.add(segment);
        }
    }

    private synchronized void tick() {
        for (Segment segment : sending) {
            int first = segment.sent;
            segment.sent = first + BLOCK;
            sendBlock(segment, first);
        }
    }

    private void sendBlock(Segment segment, int first) {
        IntStream indexes = IntStream.range(first, first + BLOCK);
        if (segment.sendsSingles()) {
            indexes.forEach(index -> send(segment, index, "\"value\":" + segment.value(index)));
        } else {
            send(
                    segment,
                    first,
                    indexes.mapToObj(index -> String.valueOf(segment.value(index)))
                            .collect(joining(",", "\"values\":[", "]")));
        }
    }

    private void send(Segment segment, int index, String values) {
        String message = "{\"sensor\":\"" + segment.sensor + "\",\"time\":" + segment.time(index) + "," + values + "}";
        producer.send(new ProducerRecord<>(TOPIC, segment.partition, segment.sensor, message));
    }
}
