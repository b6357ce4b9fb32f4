package io.tapline.kafka.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.kafka.BackgroundRun;
import io.tapline.kafka.Feed;
import io.tapline.kafka.WithBroker;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.OutputRecords;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

/** Transactions that other producers have left open, and output that is too large for its topic. */
class SinkFaultsTest extends WithBroker {
    private final Feed feed = new Feed(1, 100_000);

    @Test
    void reusesAFewIdsAndAbortsOnlyItsOwnOldOnes() throws Exception {
        job.transactionPrefix = output;
        try (var own = openTransaction(output + "-0-57", output);
                var other = openTransaction(output + "-rejects-0-57", "other-" + output)) {
            try (BackgroundRun run = new BackgroundRun(job.checkpointEvery(Duration.ofMillis(100)))) {
                for (int sent = 20; sent <= 200; sent += 20) {
                    send(feed.lines(sent - 20, sent));
                    int due = sent - Feed.DELAY;
                    run.runUntil(() -> output().size() == due);
                }
            }
            other.commitTransaction();
            assertThatThrownBy(own::commitTransaction).isInstanceOf(KafkaException.class);
        }
        feed.assertFiltered(output(), 200 - Feed.DELAY);
        assertThat(transactionalIds(TransactionState.values())).hasSizeLessThanOrEqualTo(2 + 4);
    }

    @Test
    void cutsBlocksToFitTheTopic() throws Exception {
        String values = Arrays.toString(feed.values("s0")).replaceAll("[\\[\\] ]", "");
        send(List.of("s0," + Feed.START_MILLIS + "," + values));
        job.inputFormat = MessageFormat.Kind.CSV;
        job.records = OutputRecords.BLOCKS;
        job.outputTopic = topicOfAtMost(20_000);

        runBounded();

        feed.assertFiltered(read(broker, job.outputTopic), 100_000);
    }

    @Test
    void rejectsWhatCannotFitAndShortensTheRejects() throws Exception {
        Feed feed = new Feed(1, 500);
        send(feed.lines(0, 500));
        try (var producer = producer()) {
            String name = "s" + "\u00e4".repeat(1000);
            producer.send(new ProducerRecord<>(input, "{\"sensor\":\"" + name + "\",\"time\":1,\"value\":2}"));
            producer.send(new ProducerRecord<>(input, "junk ".repeat(5000)));
        }
        job.producerProperties.put("max.request.size", "1000");
        job.rejectsTopic = topicOfAtMost(600);

        assertThat(runBounded()).contains("2 rejected");

        feed.assertFiltered(output(), 500);
        assertThat(read(broker, job.rejectsTopic))
                .hasSize(2)
                .anyMatch(reject -> reject.contains("limit of 1000 bytes"))
                .anyMatch(reject -> reject.contains("junk junk") && reject.contains("\"offset\""));
    }

    private static KafkaProducer<String, String> openTransaction(String id, String topic) throws Exception {
        var producer = beginTransaction(id);
        producer.send(new ProducerRecord<>(topic, "s0", "left open")).get();
        return producer;
    }

    private String topicOfAtMost(int bytes) throws Exception {
        String name = "small-" + output;
        try (Admin admin = broker.admin()) {
            NewTopic topic =
                    new NewTopic(name, 1, (short) 1).configs(Map.of("max.message.bytes", String.valueOf(bytes)));
            admin.createTopics(List.of(topic)).all().get();
        }
        return name;
    }
}
