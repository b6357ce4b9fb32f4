package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** What can happen to a job's input topic and its broker. One sensor sends, to partition 0. */
class SourceFaultsTest extends WithBroker {
    private static final String CHECKPOINTS = "checkpoints: {dir: state, interval: 200ms}\n";
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(2);

    private final Feed feed = new Feed(1, 1200);

    @Test
    void readsOnFromTheOldestMessageWhenItsOffsetHasExpired() throws Exception {
        send(0, 0, 100);
        runUntil(job("start: '2020-01-01T00:00:00Z'", "", CHECKPOINTS), 100 - Feed.DELAY);
        send(0, 100, 1100);
        try (Admin admin = broker.admin()) {
            admin.deleteRecords(Map.of(new TopicPartition(input, 0), RecordsToDelete.beforeOffset(110)))
                    .all()
                    .get();
        }

        try (BackgroundRun run = new BackgroundRun(job("start: latest", "", CHECKPOINTS))) {
            run.runUntil(() -> lastIndex() == 1099 - Feed.DELAY);
            assertThat(run.err()).contains("no longer has offset 100 of " + input + "-0, so 10 messages were lost");
        }
        assertThat(output().stream().map(SourceFaultsTest::index).filter(index -> index >= 110))
                .hasSize(990 - Feed.DELAY);
    }

    @Test
    void theSavepointAloneTellsThatItsTopicWasReplaced() throws Exception {
        String restore = savepointBeforeANewTopic();
        send(0, 100, 400);

        assertThat(stopOnACluster(job("", "", restore))).contains("created anew", "--fresh", "if-replaced");
        feed.assertFiltered(output(), 100 - Feed.DELAY);

        runUntil(job("if-replaced: earliest", "", restore), 400 - Feed.DELAY);
        feed.assertFiltered(output(), 400 - Feed.DELAY);
    }

    @Test
    void continuesInACopyOfItsTopicThatIsStillShort() throws Exception {
        Path job = job("if-replaced: continue", "", savepointBeforeANewTopic());
        send(0, 0, 50);
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> run.err().contains("reads on from offset 50"));
            send(0, 50, 400);
            run.runUntil(() -> output().size() >= 400 - Feed.DELAY);
        }
        feed.assertFiltered(output(), 400 - Feed.DELAY);
    }

    @Test
    void anOpenTransactionUpstreamIsNoSilence() throws Exception {
        try (var upstream = sendHalfInAnOpenTransaction()) {
            try (BackgroundRun run = new BackgroundRun(impatientJob(""))) {
                run.runUntil(() -> output().size() >= 600 - Feed.DELAY);
                Thread.sleep(2 * IDLE_TIMEOUT.toMillis());
                upstream.commitTransaction();
                run.runUntil(() -> output().size() == 1200);
            }
        }
        feed.assertFiltered(output(), 1200);
    }

    /** The second half waits in an open transaction, so that however slow the machine, the sensor is never silent. */
    @Test
    void aLongOutageNeitherFailsTheJobNorEndsASegment() throws Exception {
        String quickToGiveUp = "properties: {default.api.timeout.ms: 1000, request.timeout.ms: 1000,"
                + " partition.discovery.interval.ms: 200}";
        try (var upstream = sendHalfInAnOpenTransaction()) {
            try (BackgroundRun run = new BackgroundRun(impatientJob(quickToGiveUp))) {
                run.runUntil(() -> output().size() >= 600 - Feed.DELAY);
                restartBroker(IDLE_TIMEOUT.multipliedBy(2));
                upstream.commitTransaction();
                run.runUntil(() -> output().size() == 1200);
                assertThat(run.err()).contains("the job waits for it").doesNotContain("the job failed");
            }
        }
        feed.assertFiltered(output(), 1200);
    }

    @Test
    void findsANewPartitionSoonAndShowsItsOffsetsInTheGroup() throws Exception {
        send(0, 0, 100);
        try (BackgroundRun run = new BackgroundRun(job("properties: {group.id: " + input + "}", "", CHECKPOINTS));
                Admin admin = broker.admin()) {
            run.runUntil(() -> output().size() == 100 - Feed.DELAY);
            admin.createPartitions(Map.of(input, NewPartitions.increaseTo(PARTITIONS + 1)))
                    .all()
                    .get();
            send(PARTITIONS, 100, 300);
            run.runUntil(() -> output().size() == 300 - Feed.DELAY);
            run.runUntil(() -> committedToTheGroup() == 300);
        }
        feed.assertFiltered(output(), 300 - Feed.DELAY);
    }

    @Test
    void theGroupShowsWhereAStoppedAndAFinishedJobEnded() throws Exception {
        String group = "properties: {group.id: " + input + "}";
        try (var upstream = sendHalfInAnOpenTransaction()) {
            try (BackgroundRun run =
                    new BackgroundRun(job(group, "delivery: at-least-once", "checkpoints: {interval: 10min}"))) {
                run.runUntil(() -> output().size() >= 600 - Feed.DELAY);
            }
            assertThat(committedToTheGroup()).isEqualTo(600);
            upstream.commitTransaction();
        }

        Outcome.of("run", job("bounded: true, " + group, "", "")).succeeded();

        assertThat(committedToTheGroup()).as("with the transaction's marker").isEqualTo(1201);
    }

    @Test
    void aBoundedJobThatIsResumedComesToItsEnd() throws Exception {
        Path job = job("bounded: true", "", CHECKPOINTS);
        try (var upstream = sendHalfInAnOpenTransaction()) {
            runUntil(job, 600 - Feed.DELAY);
            upstream.commitTransaction();
        }
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.awaitEnd();
        }
        feed.assertFiltered(output(), 1200);
    }

    @Test
    void readsATopicThatAppearsAfterTheStartFromItsOldestMessage() throws Exception {
        String late = input + "-late";
        Path job = job("start: latest, properties: {partition.discovery.interval.ms: 200}", "", CHECKPOINTS);
        Files.writeString(job, Files.readString(job).replace("topic: " + input, "topic-pattern: " + late));
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> run.err().contains("Writing to"));
            Thread.sleep(2000);
        }
        broker.createTopic(late, 1);
        feed.send(broker.servers(), late, 0, 100);

        runUntil(job, 100 - Feed.DELAY);

        feed.assertFiltered(output(), 100 - Feed.DELAY);
    }

    /** Each discovery is overdue when the one before it ends, as after an outage. */
    @Test
    void assignsAPartitionOnceHoweverOftenItIsDiscovered() throws Exception {
        send(0, 0, 1200);
        Path job = job("properties: {partition.discovery.interval.ms: 1}", "", CHECKPOINTS);

        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() >= 1200 - Feed.DELAY);
            run.stop();
            assertThat(run.err()).contains("1,200 samples in");
        }
    }

    /** Returns the job file's keys that restore from it. */
    private String savepointBeforeANewTopic() throws Exception {
        send(0, 0, 100);
        runUntil(job("", "", CHECKPOINTS), 100 - Feed.DELAY);
        try (Admin admin = broker.admin()) {
            admin.deleteTopics(List.of(input)).all().get();
            await().until(() -> !admin.listTopics().names().get().contains(input));
        }
        broker.createTopic(input, PARTITIONS - 1);
        return fromTheSavepoint();
    }

    private long committedToTheGroup() throws Exception {
        try (Admin admin = broker.admin()) {
            return admin.listConsumerGroupOffsets(input).partitionsToOffsetAndMetadata().get().values().stream()
                    .mapToLong(OffsetAndMetadata::offset)
                    .sum();
        }
    }

    private Path impatientJob(String source) throws Exception {
        Path job = job(source, "", CHECKPOINTS);
        String timeout = "idle-timeout: " + IDLE_TIMEOUT.toSeconds() + "s, ";
        return Files.writeString(job, Files.readString(job).replace("max-disorder", timeout + "max-disorder"));
    }

    private KafkaProducer<String, String> sendHalfInAnOpenTransaction() {
        send(0, 0, 600);
        var upstream = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        broker.servers(),
                        "transactional.id",
                        input,
                        "transaction.timeout.ms",
                        600_000),
                new StringSerializer(),
                new StringSerializer());
        upstream.initTransactions();
        upstream.beginTransaction();
        feed.lines(600, 1200).forEach(line -> upstream.send(new ProducerRecord<>(input, 0, "s0", line)));
        upstream.flush();
        return upstream;
    }

    private void send(int partition, int from, int to) {
        try (var producer = Topics.producer(broker.servers())) {
            feed.lines(from, to).forEach(line -> producer.send(new ProducerRecord<>(input, partition, "s0", line)));
        }
    }

    private long lastIndex() {
        return output().stream().mapToLong(SourceFaultsTest::index).max().orElse(-1);
    }

    private static long index(String sample) {
        return Feed.parse(sample).get("time").asLong() - Feed.START_MILLIS;
    }
}
