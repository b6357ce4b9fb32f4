package io.tapline.kafka.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tapline.embedded.TopicContents;
import io.tapline.kafka.BackgroundRun;
import io.tapline.kafka.Feed;
import io.tapline.kafka.WithBroker;
import io.tapline.pipeline.OutputRecords;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

/** Messages that the broker would refuse for their own content. */
class RefusedMessagesTest extends WithBroker {
    private static final long HOUR = 3_600_000;

    private final Feed feed = new Feed(1, 100);

    @Test
    void replacesTimestampsOutOfRangeAndRejectsAMessageWithoutAKey() throws Exception {
        String rejects = "rejects-" + output;
        broker.createTopic(rejects, 1);
        set(input, "message.timestamp.after.max.ms", String.valueOf(10 * HOUR));
        set(output, "message.timestamp.before.max.ms", String.valueOf(HOUR));
        set(output, "cleanup.policy", "compact");
        set(rejects, "cleanup.policy", "compact");
        long now = System.currentTimeMillis();
        try (var producer = producer()) {
            List<String> lines = feed.lines(0, 100);
            for (int i = 0; i < lines.size(); i++) {
                long timestamp = now + Map.of(20, 2 * HOUR, 40, -2 * HOUR).getOrDefault(i, 0L);
                producer.send(new ProducerRecord<>(input, 0, timestamp, i == 99 ? null : "s0", lines.get(i)));
            }
        }

        job.records = OutputRecords.MESSAGES;
        job.rejectsTopic = rejects;

        assertThat(runBounded())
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
        job.records = OutputRecords.MESSAGES;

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
        long timestamp = System.currentTimeMillis() + 2 * HOUR;
        try (var producer = producer()) {
            feed.lines(from, to).forEach(line -> producer.send(new ProducerRecord<>(input, 0, timestamp, "s0", line)));
        }
    }

    /** Changes one of a topic's settings, and returns when the broker has applied it. */
    private static void set(String topic, String key, String value) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
        try (Admin admin = broker.admin()) {
            admin.incrementalAlterConfigs(Map.of(resource, List.of(change)))
                    .all()
                    .get();
            await().ignoreExceptions()
                    .until(() -> value.equals(admin.describeConfigs(List.of(resource))
                            .all()
                            .get()
                            .get(resource)
                            .get(key)
                            .value()));
        }
    }
}
