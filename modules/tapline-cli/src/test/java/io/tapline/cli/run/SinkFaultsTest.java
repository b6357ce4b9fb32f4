package io.tapline.cli.run;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tapline.embedded.EmbeddedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** What can happen to a job's output topic, its transactions and their broker. */
class SinkFaultsTest extends WithBroker {
    /** So rare that the savepoint of a stop holds a transaction. */
    private static final String ONLY_A_SAVEPOINT = "checkpoints: {dir: state, interval: 10min}\n";

    private static final String CHECKPOINTS = "checkpoints: {dir: state, interval: 100ms}\n";

    private final Feed feed = new Feed(1, 100_000);

    @Test
    void aSavepointOutlivesTheBrokersMemoryOfItsTransactions() throws Exception {
        stopWithOutputInTheSavepoint();
        forgetTransactions();
        feed.send(broker.servers(), input, 100, 200);

        try (BackgroundRun run = new BackgroundRun(job("", "", CHECKPOINTS))) {
            run.runUntil(() -> output().size() >= 200 - Feed.DELAY);
            assertThat(run.err()).doesNotContain("warning");
        }
        feed.assertFiltered(output(), 200 - Feed.DELAY);
    }

    @Test
    void aSinkMovesToAnotherCluster() throws Exception {
        stopWithOutputInTheSavepoint();
        feed.send(broker.servers(), input, 100, 200);
        try (EmbeddedBroker other = EmbeddedBroker.start(folder.resolve("other"), 0)) {
            other.createTopic(output, 1);
            Path job = job("", "", CHECKPOINTS);
            String sink = kafka(output, "");
            Files.writeString(
                    job, Files.readString(job).replace(sink, sink.replace(broker.servers(), other.servers())));

            try (BackgroundRun run = new BackgroundRun(job)) {
                run.runUntil(() -> Topics.read(other.servers(), output).size() >= 100);
                assertThat(run.err()).contains("on another cluster").doesNotContain("the job failed");
            }
            feed.assertFiltered(
                    Stream.concat(output().stream(), Topics.read(other.servers(), output).stream())
                            .toList(),
                    200 - Feed.DELAY);
        }
    }

    /** The broker drops the open transaction, and the stop then makes a savepoint that it cannot commit. */
    @Test
    void lostOutputStopsTheJobOnceWithTheWayOn() throws Exception {
        feed.send(broker.servers(), input, 0, 100);
        BackgroundRun first = new BackgroundRun(job("", "", ONLY_A_SAVEPOINT));
        assertThatThrownBy(() -> {
                    try (first;
                            Admin admin = broker.admin()) {
                        first.runUntil(() -> uncommittedMessages() == 100 - Feed.DELAY);
                        admin.fenceProducers(ids(TransactionState.ONGOING))
                                .all()
                                .get();
                    }
                })
                .hasMessageContaining("might have uncommitted transactions");
        forgetTransactions();
        feed.send(broker.servers(), input, 100, 200);

        assertThat(stopOnACluster(job("", "", fromTheSavepoint())))
                .contains("output for topic " + output + " is lost", "if-lost: continue");
        assertThat(output()).isEmpty();

        runUntil(job("", "if-lost: continue", CHECKPOINTS), 100);
        assertThat(output()).hasSize(100);
    }

    @Test
    void takesTurnsWithAFewIdsAndAbortsOnlyItsOwnOldOnes() throws Exception {
        String prefix = "transactional-id-prefix: " + output;
        try (var own = openTransaction(output + "-0-57", output);
                var other = openTransaction(output + "-rejects-0-57", "other-" + output)) {
            try (BackgroundRun run = new BackgroundRun(job("", prefix, CHECKPOINTS))) {
                for (int sent = 20; sent <= 200; sent += 20) {
                    feed.send(broker.servers(), input, sent - 20, sent);
                    int due = sent - Feed.DELAY;
                    run.runUntil(() -> output().size() == due);
                }
            }
            other.commitTransaction();
            assertThatThrownBy(own::commitTransaction).isInstanceOf(KafkaException.class);
        }
        feed.assertFiltered(output(), 200 - Feed.DELAY);
        assertThat(ids(TransactionState.values())).hasSizeLessThanOrEqualTo(2 + 4);
    }

    @Test
    void cutsBlocksToFitTheTopic() throws Exception {
        String small = topicOfAtMost(20_000);
        try (var producer = Topics.producer(broker.servers())) {
            String values = Arrays.toString(feed.values("s0")).replaceAll("[\\[\\] ]", "");
            producer.send(new ProducerRecord<>(input, "s0", "s0," + Feed.START_MILLIS + "," + values));
        }
        Path job = job("bounded: true, format: csv", "format: json, records: blocks", "");
        Files.writeString(job, Files.readString(job).replace(output, small));

        Outcome.of("run", job).succeeded();

        feed.assertFiltered(Topics.read(broker.servers(), small), 100_000);
    }

    @Test
    void rejectsWhatCannotFitAndShortensTheRejects() throws Exception {
        String rejects = topicOfAtMost(600);
        Feed feed = new Feed(1, 500);
        feed.send(broker.servers(), input, 0, 500);
        try (var producer = Topics.producer(broker.servers())) {
            String name = "s" + "\u00e4".repeat(1000);
            producer.send(new ProducerRecord<>(input, "{\"sensor\":\"" + name + "\",\"time\":1,\"value\":2}"));
            producer.send(new ProducerRecord<>(input, "junk ".repeat(5000)));
        }

        Outcome run = Outcome.of(
                "run", job("bounded: true", "properties: {max.request.size: 1000}", "rejects: " + kafka(rejects, "")));

        assertThat(run.succeeded().err()).contains("2 rejected");
        feed.assertFiltered(output(), 500);
        assertThat(Topics.read(broker.servers(), rejects))
                .hasSize(2)
                .anyMatch(reject -> reject.contains("limit of 1000 bytes"))
                .anyMatch(reject -> reject.contains("junk junk") && reject.contains("\"offset\""));
    }

    private void stopWithOutputInTheSavepoint() throws Exception {
        feed.send(broker.servers(), input, 0, 100);
        try (BackgroundRun run = new BackgroundRun(job("", "", ONLY_A_SAVEPOINT))) {
            run.runUntil(() -> uncommittedMessages() >= 100 - Feed.DELAY);
        }
    }

    private void forgetTransactions() throws Exception {
        restartBroker(Duration.ZERO, Map.of("transactional.id.expiration.ms", "1"));
        await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(() -> ids(TransactionState.values())
                .isEmpty());
        restartBroker(Duration.ZERO);
    }

    /** This test's transactional ids that are in one of these states. */
    private List<String> ids(TransactionState... states) throws Exception {
        try (Admin admin = broker.admin()) {
            return admin.listTransactions().all().get().stream()
                    .filter(listing -> List.of(states).contains(listing.state()))
                    .map(TransactionListing::transactionalId)
                    .filter(id -> id.contains(output))
                    .toList();
        }
    }

    private long uncommittedMessages() throws Exception {
        try (Admin admin = broker.admin()) {
            var ends = IntStream.range(0, PARTITIONS)
                    .boxed()
                    .collect(toMap(
                            partition -> new TopicPartition(output, partition), partition -> OffsetSpec.latest()));
            return admin.listOffsets(ends).all().get().values().stream()
                    .mapToLong(end -> end.offset())
                    .sum();
        }
    }

    private KafkaProducer<String, String> openTransaction(String id, String topic) throws Exception {
        var producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        broker.servers(),
                        "transactional.id",
                        id,
                        "transaction.timeout.ms",
                        600_000),
                new StringSerializer(),
                new StringSerializer());
        producer.initTransactions();
        producer.beginTransaction();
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
