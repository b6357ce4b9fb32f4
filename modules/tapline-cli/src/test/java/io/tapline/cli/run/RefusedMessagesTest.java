package io.tapline.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.embedded.TopicContents;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** Messages that the broker would refuse for their own content. */
class RefusedMessagesTest extends WithBroker {
    private static final long HOUR = 3_600_000;

    private final Feed feed = new Feed(1, 100);

    @Test
    void mendsStampsOutOfRangeAndRejectsAMessageWithoutAKey() throws Exception {
        String rejects = "rejects-" + output;
        broker.createTopic(rejects, 1);
        set(input, "message.timestamp.after.max.ms", String.valueOf(10 * HOUR));
        set(output, "message.timestamp.before.max.ms", String.valueOf(HOUR));
        set(output, "cleanup.policy", "compact");
        set(rejects, "cleanup.policy", "compact");
        long now = System.currentTimeMillis();
        try (var producer = Topics.producer(broker.servers())) {
            List<String> lines = feed.lines(0, 100);
            for (int i = 0; i < lines.size(); i++) {
                long stamp = now + Map.of(20, 2 * HOUR, 40, -2 * HOUR).getOrDefault(i, 0L);
                producer.send(new ProducerRecord<>(input, 0, stamp, i == 99 ? null : "s0", lines.get(i)));
            }
        }

        Outcome run = Outcome.of("run", job("bounded: true", "records: messages", "rejects: " + kafka(rejects, "")));

        assertThat(run.succeeded().err())
                .contains("does not take the Kafka stamp", "partition 0, offset 20")
                .doesNotContain("the job failed");
        feed.assertFiltered(output(), 99);
        assertThat(TopicContents.committed(broker.servers(), output))
                .allMatch(message -> message.timestamp() >= now && message.timestamp() < now + HOUR)
                .filteredOn(message -> message.timestamp() != now)
                .hasSize(2);
        assertThat(TopicContents.committed(broker.servers(), rejects))
                .singleElement()
                .satisfies(reject -> {
                    assertThat(new String(reject.key(), UTF_8)).isEqualTo(input + ", partition 0, offset 99");
                    assertThat(new String(reject.value(), UTF_8)).contains("has no key", "\"offset\":99");
                });
    }

    /** The broker does refuse this one, since the job read the topic's settings before they changed. */
    @Test
    void restartsWithTheTrueCauseWhenATopicBecomesStricter() throws Exception {
        set(input, "message.timestamp.after.max.ms", String.valueOf(10 * HOUR));
        set(output, "message.timestamp.after.max.ms", String.valueOf(10 * HOUR));
        sendAhead(0, 50);
        Path job = job("", "records: messages", "checkpoints: {dir: state, interval: 200ms}");

        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() == 50 - Feed.DELAY);
            set(output, "message.timestamp.after.max.ms", String.valueOf(HOUR));
            sendAhead(50, 100);
            run.runUntil(() -> output().size() >= 100 - Feed.DELAY);
            assertThat(run.err()).containsPattern("the job failed.*Timestamp .* is out of range");
        }

        feed.assertFiltered(output(), 100 - Feed.DELAY);
    }

    private void sendAhead(int from, int to) {
        long stamp = System.currentTimeMillis() + 2 * HOUR;
        try (var producer = Topics.producer(broker.servers())) {
            feed.lines(from, to).forEach(line -> producer.send(new ProducerRecord<>(input, 0, stamp, "s0", line)));
        }
    }

    private static void set(String topic, String key, String value) throws Exception {
        Topics.configure(broker.servers(), topic, key, value);
    }
}
