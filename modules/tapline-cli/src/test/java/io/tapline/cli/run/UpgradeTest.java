package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Each released build wrote a savepoint at parallelism 2, with this job, after the first 100 of these messages. That of
 * state format 1 holds the Flink connector's offsets, and a transaction with an id that this broker never knew. That of
 * format 2 holds offsets with the id of a topic on another broker.
 */
class UpgradeTest extends WithBroker {
    @BeforeAll
    static void sendInput() throws Exception {
        broker.createTopic("upgrade-in", PARTITIONS);
        try (var producer = Topics.producer(broker.servers())) {
            for (int i = 0; i < 200; i++) {
                String message = "{\"sensor\":\"s0\",\"time\":" + (Feed.START_MILLIS + i) + ",\"value\":" + i % 7 + "}";
                producer.send(new ProducerRecord<>("upgrade-in", 1, "s0", message));
            }
        }
    }

    /** The warning shows that the sink named {@code sink} got the old sink's state, although it is not the first. */
    @Test
    void format1OpensWithItsSourceAndSinksAndFurtherSinks() throws Exception {
        String sinks = "\n  - {name: archive, type: file, path: archive}\n  - " + kafka(output, "name: sink");

        assertThat(resume(jobFrom("format-1", "", sinks)))
                .contains("cannot say what became of the restored transaction");

        assertThat(Folders.lines(folder.resolve("archive"))).containsExactlyInAnyOrderElementsOf(output());
    }

    @Test
    void format2OpensWithItsOffsetsAndItsTopicIdAndAnAddedControlTopic() throws Exception {
        assertThat(stopOnACluster(jobFrom("format-2", ""))).contains("is not the one that the job has read");
        String control = "\ncontrol: {servers: '" + broker.servers() + "', topic: " + output + "-rules}";
        resume(Files.writeString(jobFrom("format-2", "if-replaced: continue"), control, StandardOpenOption.APPEND));
    }

    private Path jobFrom(String savepoint, String sourceKeys) throws Exception {
        return jobFrom(savepoint, sourceKeys, kafka(output, ""));
    }

    private Path jobFrom(String savepoint, String sourceKeys, String sinks) throws Exception {
        broker.createTopic(output + "-rejects", 1);
        return Files.writeString(
                folder.resolve("job.yaml"),
                "source: " + kafka("upgrade-in", sourceKeys) + Feed.FILTERS + "sink: " + sinks
                        + "rejects: " + kafka(output + "-rejects", "") + "checkpoints: {dir: state, interval: 200ms}\n"
                        + "flink: {parallelism.default: 3, execution.state-recovery.path: '"
                        + UpgradeTest.class.getResource("/savepoints/" + savepoint) + "'}");
    }

    /** Checks that the job carries on where the savepoint was taken, and returns what it printed. */
    private String resume(Path job) throws Exception {
        BackgroundRun run = new BackgroundRun(job);
        try (run) {
            run.runUntil(() -> output().size() >= 100);
            assertThat(run.err()).doesNotContain("the job failed");
        }

        List<String> results = output();
        assertThat(results).hasSize(100);
        for (int i = 0; i < 100; i++) {
            int n = 100 - Feed.DELAY + i;
            double sum = IntStream.range(0, Feed.TAPS.length)
                    .mapToDouble(k -> Feed.TAPS[k] * ((n + Feed.DELAY - k) % 7))
                    .sum();
            assertThat(Feed.parse(results.get(i)).get("time").asLong()).isEqualTo(Feed.START_MILLIS + n);
            assertThat(Feed.parse(results.get(i)).get("value").asDouble()).isCloseTo(sum, within(1e-12));
        }
        assertThat(Topics.read(broker.servers(), output + "-rejects"))
                .as("rejects, as of messages that were read twice")
                .isEmpty();
        return run.err();
    }
}
