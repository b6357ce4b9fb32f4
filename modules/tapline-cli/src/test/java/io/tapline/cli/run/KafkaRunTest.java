package io.tapline.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.tapline.embedded.TopicContents;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class KafkaRunTest extends WithBroker {
    private static final String CHECKPOINTS = "checkpoints: {dir: state, interval: 300ms}\n";

    @Test
    void filtersATopicAndRejectsWhatItCannot() throws Exception {
        Feed feed = new Feed(5, 2000);
        try (var producer = Topics.producer(broker.servers())) {
            producer.send(new ProducerRecord<>(input, 1, "s0", "{"));
            producer.send(new ProducerRecord<>(input, 1, "s0", null));
            producer.send(new ProducerRecord<>(input, 1, "x", "{\"sensor\":\"x\",\"time\":1,\"value\":1}"));
        }
        feed.send(broker.servers(), input, 0, 2000);
        String rejects = "rejects-" + input;

        Outcome run = Outcome.of(
                "run", job("bounded: true", "", "rejects: " + kafka(rejects, "") + "flink: {parallelism.default: 2}"));

        assertThat(run.succeeded().err())
                .contains("10,000 out, 3 rejected (2 malformed, 1 no-filter)", "sensor 'x' matches no rule");
        feed.assertFiltered(output(), 2000);
        assertThat(TopicContents.committed(broker.servers(), output))
                .allMatch(message -> new String(message.value(), UTF_8).contains(new String(message.key(), UTF_8)));
        assertThat(Topics.read(broker.servers(), rejects).stream().map(Feed::parse))
                .allMatch(reject -> reject.findValue("topic").asText().equals(input))
                .allMatch(reject -> reject.findValue("partition").asInt() == 1)
                .extracting(reject -> reject.get("reason").asText(), reject -> reject.findValue("offset")
                        .asInt())
                .containsExactlyInAnyOrder(tuple("malformed", 0), tuple("malformed", 1), tuple("no-filter", 2));
    }

    @Test
    void mapsFieldsAndStartsAtATime() throws Exception {
        Feed feed = new Feed(1, 100);
        try (var producer = Topics.producer(broker.servers())) {
            producer.send(new ProducerRecord<>(input, 0, Feed.START_MILLIS - 1, "s0", "{\"data\":{\"v\":99}}"));
            for (int i = 0; i < 100; i++) {
                String message = "{\"data\":{\"v\":\"" + feed.values("s0")[i] + "\"}}";
                producer.send(new ProducerRecord<>(input, 0, Feed.START_MILLIS + i, "s0", message));
            }
        }
        String fields = "fields: {sensor: $key, time: $timestamp, values: data.v}";

        Outcome.of("run", job("bounded: true, start: '2023-11-14T22:13:20Z', " + fields, "delivery: at-least-once", ""))
                .succeeded();

        feed.assertFiltered(output(), 100);
    }

    @Test
    void filtersARecordingThatWasReplayedAsAvro() throws Exception {
        Feed feed = new Feed(1, 300);
        Path recording = Files.write(
                folder.resolve("s0.dat"),
                Arrays.stream(feed.values("s0")).mapToObj(String::valueOf).toList());

        Outcome replay = Outcome.of(
                "replay", recording, "--rate=1000", "--format=avro", "--servers", broker.servers(), "--topic", input);
        Outcome.of("run", job("bounded: true, format: avro", "format: csv, time-unit: us", ""))
                .succeeded();

        assertThat(replay.succeeded().err()).contains("sensor 's0'", "Sent 300 samples");
        List<String[]> rows = output().stream().map(line -> line.split(",")).toList();
        assertThat(rows.get(299)).startsWith("s0", "299000");
        assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[2])).toArray())
                .containsExactly(feed.filtered("s0"), within(1e-12));
    }

    @Test
    void carriesOnFromItsSavepointWhileMostPartitionsHaveNoTraffic() throws Exception {
        Feed feed = new Feed(1, 3000);
        feed.send(broker.servers(), input, 0, 1000);
        try (BackgroundRun run = new BackgroundRun(job("", "", CHECKPOINTS + "flink: {parallelism.default: 4}"))) {
            run.runUntil(() -> output().size() == 1000 - Feed.DELAY);
        }
        feed.send(broker.servers(), input, 1000, 2000);

        Path changedTopic = Files.writeString(
                folder.resolve("changed.yaml"),
                Files.readString(folder.resolve("job.yaml")).replace(input, "other-" + input));
        assertThat(Outcome.of("run", changedTopic).exited(2).err()).contains("no longer has", "--fresh");

        try (BackgroundRun run = new BackgroundRun(job("", "", CHECKPOINTS + "flink: {state.backend.type: rocksdb}"))) {
            run.runUntil(() -> output().size() >= 2000 - Feed.DELAY);
            assertThat(run.err()).contains("Resuming from", "savepoint");
        }
        feed.assertFiltered(output(), 2000 - Feed.DELAY);
    }

    @Test
    void emitsTheTailsWhenAJobThatCannotResumeIsStopped() throws Exception {
        Feed feed = new Feed(2, 500);
        feed.send(broker.servers(), input, 0, 500);
        try (BackgroundRun run = new BackgroundRun(job("", "", "checkpoints: {interval: 300ms}"))) {
            run.runUntil(() -> output().size() == 2 * (500 - Feed.DELAY));
            assertThat(run.err()).contains("no checkpoints.dir");
        }
        feed.assertFiltered(output(), 500);
    }

    @Test
    void reportsAJobThatKeepsRestartingWithTheCause() throws Exception {
        new Feed(1, 100).send(broker.servers(), input, 0, 100);
        String quickly = "flink: {restart-strategy.exponential-delay.initial-backoff: 1ms}";

        Outcome run =
                Outcome.of("run", job("", "properties: {transaction.timeout.ms: 3600000}", CHECKPOINTS + quickly));

        assertThat(run.exited(1).err().lines())
                .anyMatch(line -> line.matches("warning: the job failed .*transaction.max.timeout.ms.*"))
                .anyMatch(line -> line.matches("tapline: the job keeps failing: .*transaction.max.timeout.ms.*"));
    }

    @Test
    void reportsCheckpointsThatKeepFailingWithTheCause() throws Exception {
        String quickly = "flink: {restart-strategy.exponential-delay.initial-backoff: 1ms}";
        try (BackgroundRun run = new BackgroundRun(job("", "", CHECKPOINTS + quickly))) {
            run.runUntil(() -> Files.exists(folder.resolve("state/latest")));
            Path checkpoints = folder.resolve("state/run-1");
            // Flink goes on making a folder for each checkpoint, so the names of the next ones are taken by files.
            for (int id = 2; id < 2000; id++) {
                checkpoints.resolve("chk-" + id).toFile().createNewFile();
            }

            assertThatThrownBy(run::awaitEnd).hasMessageContainingAll("keeps failing", checkpoints + "/chk-");
            assertThat(run.err()).contains("a checkpoint failed: ");
        }
    }

    @Test
    void refusesAMissingTopicBeforeItStarts() throws Exception {
        Path job = job("bounded: true", "", "");
        Files.writeString(job, Files.readString(job).replace(input, input + "x"));

        assertThat(Outcome.of("run", job).exited(2).err()).contains("no topic", "did you mean '" + input + "'?");
    }
}
