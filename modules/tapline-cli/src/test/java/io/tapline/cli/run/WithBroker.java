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
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One real broker for a test class, and new topics for each test. */
abstract class WithBroker {
    static final int PARTITIONS = 3;
    static EmbeddedBroker broker;

    final String input = "in-" + UUID.randomUUID();
    final String output = "out-" + UUID.randomUUID();

    @TempDir
    Path folder;

    @BeforeAll
    static void startBroker(@TempDir Path data) throws IOException {
        broker = EmbeddedBroker.start(data, 0, settings -> {
            settings.put("message.max.bytes", "20000000");
            settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "200");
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

    /** Runs a job as a cluster does, which would restart it for ever, and returns why it stopped instead. */
    static String stopOnACluster(Path job) throws IOException {
        String text = Files.readString(job).replace("flink: {", "flink: {rest.bind-address: localhost, ");
        Path own = Files.writeString(job.resolveSibling("cluster.yaml"), text);
        return RootCause.message(assertTimeoutPreemptively(
                Duration.ofMinutes(2), () -> catchThrowable(() -> JobMain.main(new String[] {own.toString()}))));
    }

    List<String> output() {
        return Topics.read(broker.servers(), output);
    }
}
