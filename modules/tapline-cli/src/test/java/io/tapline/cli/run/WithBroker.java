package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.tapline.embedded.EmbeddedBroker;
import io.tapline.job.JobMain;
import io.tapline.pipeline.RootCause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One real broker for a test class, and new topics for each test. */
abstract class WithBroker {
    static final int PARTITIONS = 3;
    static EmbeddedBroker broker;
    private static Path brokerData;

    final String input = "in-" + UUID.randomUUID();
    final String output = "out-" + UUID.randomUUID();

    @TempDir
    Path folder;

    @BeforeAll
    static void startBroker(@TempDir Path data) throws IOException {
        brokerData = data;
        start(0, Map.of());
    }

    /** Stops the broker, and starts it again after the pause. */
    static void restartBroker(Duration pause) throws Exception {
        restartBroker(pause, Map.of());
    }

    static void restartBroker(Duration pause, Map<String, String> changes) throws Exception {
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

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @BeforeEach
    void createTopics() throws InterruptedException {
        broker.createTopic(input, PARTITIONS);
        broker.createTopic(output, PARTITIONS);
    }

    /** Writes a job from {@link #input} to {@link #output}, with more keys for the source, the sink and the root. */
    Path job(String source, String sink, String root) throws IOException {
        return Files.writeString(
                folder.resolve("job.yaml"),
                "source: " + kafka(input, source) + Feed.FILTERS + "sink: " + kafka(output, sink) + root);
    }

    static String kafka(String topic, String more) {
        return "{type: kafka, servers: '" + broker.servers() + "', topic: " + topic + ", " + more + "}\n";
    }

    /** Runs a job until its output has this many messages, and stops it. */
    void runUntil(Path job, int messages) throws Exception {
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() >= messages);
        }
    }

    /** Runs a job as a cluster does, which would restart it for ever, and returns why it stopped instead. */
    static String stopOnACluster(Path job) throws IOException {
        String text = Files.readString(job).replace("flink: {", "flink: {rest.bind-address: localhost, ");
        Path own = Files.writeString(job.resolveSibling("cluster.yaml"), text);
        return RootCause.root(assertTimeoutPreemptively(
                Duration.ofMinutes(2), () -> catchThrowable(() -> JobMain.main(new String[] {own.toString()}))));
    }

    /** The job file's keys that restore from the savepoint in {@code state}, and keep no other word of that run. */
    String fromTheSavepoint() throws IOException {
        try (var entries = Files.newDirectoryStream(folder.resolve("state/run-1"), "savepoint-*")) {
            return "checkpoints: {dir: other, interval: 200ms}\nflink: {execution.state-recovery.path: '"
                    + entries.iterator().next() + "'}";
        }
    }

    List<String> output() {
        return Topics.read(broker.servers(), output);
    }
}
