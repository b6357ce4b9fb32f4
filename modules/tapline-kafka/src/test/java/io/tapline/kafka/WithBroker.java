package io.tapline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.TopicContents;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.RootCause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test class one real broker, and each test new topics and a job between them. */
public abstract class WithBroker {
    protected static final int PARTITIONS = 3;
    protected static EmbeddedBroker broker;
    private static Path brokerData;

    protected final String input = "in-" + UUID.randomUUID();
    protected final String output = "out-" + UUID.randomUUID();

    @TempDir
    protected Path folder;

    protected TestJob job;

    @BeforeAll
    static void startBroker(@TempDir Path data) throws IOException {
        brokerData = data;
        start(0, Map.of());
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @BeforeEach
    void createTopicsAndJob() throws InterruptedException {
        broker.createTopic(input, PARTITIONS);
        broker.createTopic(output, PARTITIONS);
        job = new TestJob(broker.servers(), input, output)
                .checkpointIn(folder.resolve("state"))
                .checkpointEvery(Duration.ofMillis(200));
    }

    /** Stops the broker, and after the pause starts it again with these changes to its settings. */
    protected static void restartBroker(Duration pause, Map<String, String> changes) throws Exception {
        broker.close();
        Thread.sleep(pause.toMillis());
        start(broker.port(), changes);
    }

    private static void start(int port, Map<String, String> changes) throws IOException {
        broker = EmbeddedBroker.start(brokerData, port, settings -> {
            settings.put("message.max.bytes", "20000000");
            settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "200");
            settings.put("transaction.remove.expired.transaction.cleanup.interval.ms", "200");
            settings.putAll(changes);
        });
    }

    /** Runs the job until its output has this many messages, and stops it with a savepoint. */
    protected void runUntil(int messages) throws Exception {
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() >= messages);
        }
    }

    /** Runs the job over the input that there is now, and returns what it printed. */
    protected String runBounded() throws Exception {
        job.isBounded = true;
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.awaitEnd();
            return run.err();
        }
    }

    /** Runs the job as a cluster does, which restarts it after any ordinary failure. Returns why it stopped instead. */
    protected String stopOnACluster() throws IOException {
        Job built = job.build();
        var env = StreamExecutionEnvironment.createLocalEnvironment(
                built.flink().set(RestOptions.BIND_ADDRESS, "localhost"));
        built.addTo(env);
        return RootCause.message(assertTimeoutPreemptively(Duration.ofMinutes(2), () -> catchThrowable(env::execute)));
    }

    /** Makes the job restore the first run's savepoint, without anything else that the run left in its folder. */
    protected void restoreOnlyTheSavepoint() throws IOException {
        try (var entries = Files.newDirectoryStream(folder.resolve("state/run-1"), "savepoint-*")) {
            job.checkpointIn(folder.resolve("other"));
            job.flink.set(
                    StateRecoveryOptions.SAVEPOINT_PATH,
                    entries.iterator().next().toString());
        }
    }

    protected static KafkaProducer<String, String> producer() {
        return producer(Map.of("max.request.size", 16 << 20));
    }

    /** Returns a producer that has begun a transaction, which stays open for up to ten minutes. */
    protected static KafkaProducer<String, String> beginTransaction(String id) {
        var producer = producer(Map.of("transactional.id", id, "transaction.timeout.ms", 600_000));
        producer.initTransactions();
        producer.beginTransaction();
        return producer;
    }

    private static KafkaProducer<String, String> producer(Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(more);
        settings.put("bootstrap.servers", broker.servers());
        return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    }

    /** Sends messages of the sensor s0 to partition 0 of the input. */
    protected void send(List<String> messages) {
        send(input, 0, messages);
    }

    protected static void send(String topic, int partition, List<String> messages) {
        try (var producer = producer()) {
            messages.forEach(message -> producer.send(new ProducerRecord<>(topic, partition, "s0", message)));
        }
    }

    /** The same as {@link #send(List)}, in a transaction that the caller commits. */
    protected KafkaProducer<String, String> sendUncommitted(List<String> messages) {
        var producer = beginTransaction(input);
        messages.forEach(message -> producer.send(new ProducerRecord<>(input, 0, "s0", message)));
        producer.flush();
        return producer;
    }

    protected List<String> output() {
        return read(broker, output);
    }

    /** The values that are committed so far, each partition in order. */
    protected static List<String> read(EmbeddedBroker from, String topic) {
        return TopicContents.committed(from.servers(), topic).stream()
                .map(record -> new String(record.value(), UTF_8))
                .toList();
    }

    /** The transactional ids of this test's output that are in one of these states. */
    protected List<String> transactionalIds(TransactionState... states) throws Exception {
        try (Admin admin = broker.admin()) {
            return admin.listTransactions().all().get().stream()
                    .filter(listing -> List.of(states).contains(listing.state()))
                    .map(TransactionListing::transactionalId)
                    .filter(id -> id.contains(output))
                    .toList();
        }
    }
}
