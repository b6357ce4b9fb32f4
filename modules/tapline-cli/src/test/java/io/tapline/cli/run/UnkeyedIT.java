package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** A topic in which every message goes to a random partition, many in the same millisecond. */
class UnkeyedIT extends WithBroker {
    private static final int SENSORS = 2;
    private static final int SAMPLES = 20_000;

    private final Feed feed = new Feed(SENSORS, SAMPLES);
    private final Random random = new Random(7);

    /** An open transaction keeps one partition's messages out of reach for longer than the idle-timeout. */
    @Test
    void waitsForAPartitionExactlyThroughAKillAndRescaling() throws Exception {
        Map<String, Object> settings = Map.of(
                "bootstrap.servers", broker.servers(), "transactional.id", input, "transaction.timeout.ms", 600_000);
        try (var slow = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            scatter(0, SAMPLES / 2);
            slow.initTransactions();
            slow.beginTransaction();
            feed.lines(SAMPLES / 2, SAMPLES / 2 + 100)
                    .forEach(line -> slow.send(new ProducerRecord<>(input, 0, null, line)));
            slow.flush();
            scatter(SAMPLES / 2 + 100, SAMPLES);

            try (TaplineProcess run = start(unkeyedJob(2))) {
                run.runUntil(() -> output().size() > SENSORS * (SAMPLES / 2 - 100));
                Thread.sleep(3000);
                run.signal("KILL");
            }
            slow.commitTransaction();
        }
        try (BackgroundRun run = new BackgroundRun(unkeyedJob(3))) {
            run.runUntil(() -> output().size() >= SENSORS * SAMPLES);
            assertThat(run.err()).contains("Resuming").doesNotContain("several partitions");
        }

        feed.assertFiltered(output(), SAMPLES);
    }

    private void scatter(int from, int to) {
        try (var producer = Topics.producer(broker.servers())) {
            feed.lines(from, to)
                    .forEach(
                            line -> producer.send(new ProducerRecord<>(input, random.nextInt(PARTITIONS), null, line)));
        }
    }

    private Path unkeyedJob(int parallelism) throws IOException {
        return Files.writeString(
                folder.resolve("job.yaml"),
                "source: " + kafka(input, "keyed: false")
                        + Feed.FILTERS.replace("}]", ", idle-timeout: 1s}]")
                        + "sink: " + kafka(output, "")
                        + "checkpoints: {dir: state, interval: 200ms}\n"
                        + "flink: {parallelism.default: " + parallelism + "}\n");
    }

    private TaplineProcess start(Path job) throws IOException {
        return new TaplineProcess(folder, Map.of(), "run", job);
    }
}
