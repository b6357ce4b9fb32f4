package io.tapline.benchmarks.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.job.JobFile;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.OutputContent;
import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * One over the 99th percentile of the seconds from writing a packet to reading its result, through a job file that is
 * set for low latency, or through its source and sink with no filter. Each sensor sends a packet every 10 ms.
 */
final class KafkaLatencyTrial implements Trial {
    private static final int SENSORS = 10;

    /** At 1000 Hz, this is also the number of samples in a packet. */
    private static final int PACKET_MILLIS = 10;

    /** A round lasts for one checkpoint interval, so that it includes a checkpoint. */
    private static final int PACKETS = (int) (LocalJob.CHECKPOINT_MILLIS / PACKET_MILLIS) * SENSORS;

    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Pattern RESULT = Pattern.compile("\"time\":(\\d+),\"values\":\\[([^]]*)]");
    private static final String JOB_FILE = """
            source: {type: kafka, servers: '${SERVERS}', topic: '${TOPIC}'}
            filters:
              - rate: 1000
                max-latency: 0s
                idle-timeout: 1h
                stages: [{type: butterworth, band: highpass, cutoff: 0.5}, {type: iir-notch, at: 50}]
            sink: {type: kafka, servers: '${SERVERS}', topic: '${TOPIC}-out', records: blocks, delivery: at-least-once}
            """;

    private final String input;
    private final Admin admin;
    private final LocalJob job = new LocalJob("heap", 1);
    private final KafkaProducer<String, String> producer;
    private final KafkaConsumer<String, String> consumer;
    private final String values = Arrays.toString(ArrayTrials.noise(PACKET_MILLIS));
    private final AtomicLongArray writtenAt = new AtomicLongArray(PACKETS);
    private final long[] waits = new long[PACKETS];

    /** The stamp of the round's first packet. The stamps run on from round to round, so no segment ends. */
    private long firstMillis;

    private KafkaLatencyTrial(boolean copies, String servers) throws Exception {
        input = copies ? "latency-copy" : "latency-tapline";
        admin = Admin.create(Map.of("bootstrap.servers", servers));
        admin.createTopics(List.of(new NewTopic(input, 1, (short) 1), new NewTopic(input + "-out", 1, (short) 1)))
                .all()
                .get();
        producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", servers, "linger.ms", 0), new StringSerializer(), new StringSerializer());
        consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", servers, "auto.offset.reset", "earliest"),
                new StringDeserializer(),
                new StringDeserializer());
        consumer.assign(List.of(new TopicPartition(input + "-out", 0)));
        Job file = JobFile.read(
                Files.writeString(job.folder().resolve("job.yaml"), JOB_FILE, UTF_8),
                Map.of("SERVERS", servers, "TOPIC", input));
        if (copies) {
            addCopy(file);
        } else {
            file.addTo(job.environment);
        }
        job.start();
    }

    /** The job and its copy in one process, past the compiler's work and the filter's wait at a sensor's start. */
    static Trial warmPair(String servers) throws Exception {
        return Sides.warm(
                List.of(Sides.TAPLINE, "copy"),
                Duration.ZERO,
                side -> new KafkaLatencyTrial(side.equals("copy"), servers));
    }

    private void addCopy(Job file) {
        job.environment.getConfig().enableObjectReuse();
        job.environment.setBufferTimeout(0);
        ((EncodedOutput) file.sinks().get(0).output())
                .write(
                        file.source()
                                .read(job.environment)
                                .filter(message -> message.reading() != null)
                                .map(
                                        message -> (SampleBlock) Objects.requireNonNull(message.reading()),
                                        TypeInformation.of(SampleBlock.class)),
                        new OutputContent.Results<>(Destination.DEFAULT_NAME));
    }

    @Override
    public double run() throws Exception {
        long start = System.nanoTime();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(this::writePackets);
        for (int samples = 0; samples < PACKETS * PACKET_MILLIS; ) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                job.sleep(0);
                throw new IllegalStateException(samples + " samples came out, not " + PACKETS * PACKET_MILLIS);
            }
            for (ConsumerRecord<String, String> result : consumer.poll(Duration.ofMillis(100))) {
                samples += read(result);
            }
        }
        writer.get();
        firstMillis += LocalJob.CHECKPOINT_MILLIS;
        Arrays.sort(waits);
        return 1e9 / waits[PACKETS * 99 / 100];
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost message fails the round's count.
    private void writePackets() {
        long start = System.nanoTime();
        for (int packet = 0; packet < PACKETS; packet++) {
            long millis = (long) (packet / SENSORS) * PACKET_MILLIS;
            long due = start + millis * 1_000_000;
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            String sensor = Integer.toString(packet % SENSORS);
            String message =
                    "{\"sensor\":\"" + sensor + "\",\"time\":" + (firstMillis + millis) + ",\"values\":" + values + "}";
            writtenAt.set(packet, System.nanoTime());
            producer.send(new ProducerRecord<>(input, sensor, message));
        }
    }

    /** Notes the wait of each packet that has samples in this result, and returns the number of samples. */
    private int read(ConsumerRecord<String, String> result) {
        long now = System.nanoTime();
        Matcher block = RESULT.matcher(result.value());
        if (!block.find()) {
            throw new IllegalStateException("this is no block: " + result.value());
        }
        int first = (int) (Long.parseLong(block.group(1)) - firstMillis);
        int count = 1 + (int) block.group(2).chars().filter(c -> c == ',').count();
        for (int turn = first / PACKET_MILLIS; turn * PACKET_MILLIS < first + count; turn++) {
            int packet = turn * SENSORS + Integer.parseInt(result.key());
            waits[packet] = now - writtenAt.get(packet);
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        producer.close();
        consumer.close();
        job.close();
        admin.deleteTopics(List.of(input, input + "-out"));
        admin.close();
    }
}
