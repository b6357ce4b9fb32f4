package io.tapline.benchmarks.trials;

import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.job.JobFile;
import io.tapline.messages.rewrite.WaitingMessageCodec;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.MessageOrReject;
import io.tapline.pipeline.OutputContent;
import io.tapline.signal.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The readings a second that a job file moves from topic to topic, or that its source and sink move with no filter. One
 * job runs through all rounds. A round's input is one transaction, so the job sees none of it until the clock starts.
 */
final class KafkaTrial implements Trial {
    private static final int TAPS = 75;

    /** How long a round should take. It is also the checkpoint interval, so that a round pays for one checkpoint. */
    private static final Duration ROUND = Duration.ofSeconds(2);

    private static final int LEAST_READINGS = 300_000;
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final MessageShape shape;
    private final boolean copies;
    private final String servers;
    private final String input;
    private final TopicPartition output;
    private final Admin admin;
    private final LocalJob job = new LocalJob("heap", 1);
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private int sent;
    private long received;
    private double lastRate;

    KafkaTrial(MessageShape shape, boolean copies, String servers) throws Exception {
        this.shape = shape;
        this.copies = copies;
        this.servers = servers;
        input = shape + (copies ? "-copy" : "-tapline");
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
        addPipeline(job.environment, jobFile(job.folder()));
        job.environment.enableCheckpointing(ROUND.toMillis());
        job.start();
        producer.initTransactions();
    }

    @Override
    public double run() throws Exception {
        int turns = (int) Math.max(LEAST_READINGS, lastRate * ROUND.toSeconds()) / MessageShape.SENSORS;
        lastRate = move(turns * MessageShape.SENSORS);
        return lastRate;
    }

    @Override
    public void close() throws IOException {
        producer.close();
        consumer.close();
        job.close();
        admin.deleteTopics(List.of(input, output.topic()));
        admin.close();
    }

    /** Times the readings from their commit until the last output that they allow is in the topic. */
    private double move(int readings) throws Exception {
        producer.beginTransaction();
        for (int end = sent + readings; sent < end; sent += shape.readings) {
            send(new ProducerRecord<>(input, 0, MessageShape.key(sent), shape.message(sent)));
        }
        producer.flush();
        long due = sent - (copies ? 0L : MessageShape.SENSORS * (TAPS / 2L));
        // The markers of earlier transactions have offsets too.
        long lastOffset = endOffset() + due - received;
        long start = System.nanoTime();
        producer.commitTransaction();
        while (endOffset() < lastOffset && isPatient(start)) {
            job.sleep(20);
        }
        double rate = readings * 1e9 / (System.nanoTime() - start);
        while (received < due && isPatient(start)) {
            received += consumer.poll(Duration.ofMillis(100)).count();
        }
        if (received != due) {
            throw new IllegalStateException(received + " messages came out, not " + due);
        }
        return rate;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost message fails the commit.
    private void send(ProducerRecord<byte[], byte[]> message) {
        producer.send(message);
    }

    private long endOffset() {
        return Objects.requireNonNull(consumer.endOffsets(List.of(output)).get(output));
    }

    private static boolean isPatient(long start) {
        return System.nanoTime() - start < PATIENCE.toNanos();
    }

    /** The sensors' segments outlast the pauses between rounds. */
    private Job jobFile(Path folder) throws Exception {
        String taps =
                Arrays.toString(ArrayTrials.filter(MessageShape.RATE_HZ, TAPS).taps());
        String text = "source: {type: kafka, servers: '" + servers + "', topic: " + input + ", "
                + shape.sourceKeys + "}\n"
                + "filters: [{sensors: '*', type: taps, rate: " + MessageShape.RATE_HZ + ", idle-timeout: 1h, taps: "
                + taps
                + "}]\n"
                + "sink: {type: kafka, servers: '" + servers + "', topic: " + output.topic()
                + (shape == MessageShape.MESSAGES ? ", records: messages" : "") + "}\n"
                + "checkpoints: {dir: state}\n";
        Files.writeString(folder.resolve(MessageShape.SCHEMA_FILE), MessageShape.SCHEMA);
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of());
    }

    private void addPipeline(StreamExecutionEnvironment environment, Job job) throws IOException {
        if (!copies) {
            job.addTo(environment);
            return;
        }
        environment.getConfig().enableObjectReuse();
        if (shape == MessageShape.MESSAGES) {
            DataStream<WholeMessage> unfiltered = job.source()
                    .readMessages(environment)
                    .filter(decoded -> decoded.message() != null)
                    .map(KafkaTrial::refill, TypeInformation.of(WholeMessage.class));
            ((EncodedOutput) job.sinks().get(0).output())
                    .write(unfiltered, new OutputContent.WholeMessages(Destination.DEFAULT_NAME));
            return;
        }
        DataStream<ReadingOrReject> input = job.source().read(environment);
        ((EncodedOutput) job.sinks().get(0).output())
                .write(
                        input.filter(message -> message.reading() != null)
                                .map(
                                        message -> (Sample) Objects.requireNonNull(message.reading()),
                                        TaplineTypes.SAMPLE),
                        new OutputContent.Results<>(Destination.DEFAULT_NAME));
    }

    private static WholeMessage refill(MessageOrReject decoded) {
        MessageOrReject.ParsedMessage message = Objects.requireNonNull(decoded.message());
        return WaitingMessageCodec.fill(message.template(), message.values());
    }
}
