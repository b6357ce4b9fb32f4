package io.tapline.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.embedded.TopicContents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** {@code records: messages}, on messages that have a header, a Kafka stamp of their own, and no key. */
class WholeMessagesIT extends WithBroker {
    private static final int SENSORS = 3;
    private static final int SAMPLES = 200;
    private static final String NOTE = ",\"note\":[1.50,\"é\"]}";

    private final Feed feed = new Feed(SENSORS, SAMPLES);
    private final long firstStamp = System.currentTimeMillis() - 3_600_000;

    @Test
    void waitingMessagesOutliveAKillAndRescalingAndOneTooLargeIsRejected() throws Exception {
        send(0, SAMPLES / 2);
        try (TaplineProcess run = new TaplineProcess(folder, Map.of(), "run", job(1))) {
            run.runUntil(() -> output().size() == SENSORS * (SAMPLES / 2 - Feed.DELAY));
            run.signal("KILL");
        }
        try (var producer = Topics.producer(broker.servers())) {
            String large = "{\"sensor\":\"no rule\",\"time\":1,\"value\":1,\"pad\":\"" + "x".repeat(2 << 20) + "\"}";
            producer.send(new ProducerRecord<>(input, 0, null, large));
        }
        send(SAMPLES / 2, SAMPLES);
        Path rejects = folder.resolve("rejects");
        try (BackgroundRun run = new BackgroundRun(job(2))) {
            run.runUntil(() -> output().size() >= SENSORS * (SAMPLES - Feed.DELAY)
                    && !Folders.lines(rejects).isEmpty());
        }

        feed.assertFiltered(output(), SAMPLES - Feed.DELAY);
        assertThat(TopicContents.committed(broker.servers(), output)).allSatisfy(message -> {
            String text = new String(message.value(), UTF_8);
            assertThat(text).endsWith(NOTE);
            assertThat(message.key()).isNull();
            assertThat(message.headers().lastHeader("trace").value()).asString().isEqualTo("7");
            assertThat(message.timestamp()).isEqualTo(stampOf(text));
        });
        assertThat(Folders.lines(rejects))
                .singleElement()
                .asString()
                .contains("over the limit", "\"offset\":" + SENSORS * SAMPLES / 2);
    }

    private void send(int from, int to) {
        try (var producer = Topics.producer(broker.servers())) {
            for (String line : feed.lines(from, to)) {
                var message =
                        new ProducerRecord<String, String>(input, 0, stampOf(line), null, line.replace("}", NOTE));
                message.headers().add("trace", "7".getBytes(UTF_8));
                producer.send(message);
            }
        }
    }

    private long stampOf(String message) {
        return firstStamp + Feed.parse(message).get("time").asLong() - Feed.START_MILLIS;
    }

    private Path job(int parallelism) throws IOException {
        return job(
                "",
                "records: messages",
                "rejects: {type: file, path: rejects}\ncheckpoints: {dir: state, interval: 200ms}\n"
                        + "flink: {pipeline.generic-types: false, parallelism.default: " + parallelism + "}\n");
    }
}
