package io.tapline.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tapline.kafka.BackgroundRun;
import io.tapline.kafka.Feed;
import io.tapline.kafka.WithBroker;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** What can happen to a job's input topic. One sensor sends, to partition 0. */
class SourceFaultsIT extends WithBroker {
    private final Feed feed = new Feed(1, 1200);

    @Test
    void readsOnFromTheOldestMessageWhenItsOffsetHasExpired() throws Exception {
        send(feed.lines(0, 100));
        job.start = OffsetsInitializer.timestamp(
                Instant.parse("2020-01-01T00:00:00Z").toEpochMilli());
        runUntil(100 - Feed.DELAY);
        send(feed.lines(100, 1100));
        try (Admin admin = broker.admin()) {
            admin.deleteRecords(Map.of(new TopicPartition(input, 0), RecordsToDelete.beforeOffset(110)))
                    .all()
                    .get();
        }

        job.start = OffsetsInitializer.latest();
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().stream().mapToLong(Feed::index).max().orElse(-1) == 1099 - Feed.DELAY);
            assertThat(run.err()).contains("no longer has offset 100 of " + input + "-0, so 10 messages were lost");
        }
        assertThat(output().stream().map(Feed::index).filter(index -> index >= 110))
                .hasSize(990 - Feed.DELAY);
    }

    @Test
    void theSavepointAloneTellsThatItsTopicWasReplaced() throws Exception {
        stopAndReplaceTheTopic();
        send(feed.lines(100, 400));

        assertThat(stopOnACluster()).contains("created anew", "--fresh", "if-replaced");
        feed.assertFiltered(output(), 100 - Feed.DELAY);

        job.ifReplaced = IfReplaced.EARLIEST;
        runUntil(400 - Feed.DELAY);
        feed.assertFiltered(output(), 400 - Feed.DELAY);
    }

    @Test
    void continuesInACopyOfItsTopicThatIsStillShort() throws Exception {
        stopAndReplaceTheTopic();
        send(feed.lines(0, 50));
        job.ifReplaced = IfReplaced.CONTINUE;
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> run.err().contains("reads on from offset 50"));
            send(feed.lines(50, 400));
            run.runUntil(() -> output().size() >= 400 - Feed.DELAY);
        }
        feed.assertFiltered(output(), 400 - Feed.DELAY);
    }

    @Test
    void findsANewPartitionSoonAndShowsItsOffsetsInTheGroup() throws Exception {
        send(feed.lines(0, 100));
        job.consumerProperties.put("group.id", input);
        try (BackgroundRun run = new BackgroundRun(job);
                Admin admin = broker.admin()) {
            run.runUntil(() -> output().size() == 100 - Feed.DELAY);
            admin.createPartitions(Map.of(input, NewPartitions.increaseTo(PARTITIONS + 1)))
                    .all()
                    .get();
            send(input, PARTITIONS, feed.lines(100, 300));
            run.runUntil(() -> output().size() == 300 - Feed.DELAY);
            run.runUntil(() -> committedToTheGroup() == 300);
        }
        feed.assertFiltered(output(), 300 - Feed.DELAY);
    }

    @Test
    void theGroupShowsWhereAStoppedAndAFinishedJobEnded() throws Exception {
        job.consumerProperties.put("group.id", input);
        job.checkpointEvery(Duration.ofMinutes(10)).flink.removeConfig(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
        job.delivery = DeliveryGuarantee.AT_LEAST_ONCE;
        send(feed.lines(0, 600));
        try (var upstream = sendUncommitted(feed.lines(600, 1200))) {
            runUntil(600 - Feed.DELAY);
            assertThat(committedToTheGroup()).isEqualTo(600);
            upstream.commitTransaction();
        }

        job.delivery = DeliveryGuarantee.EXACTLY_ONCE;
        runBounded();

        assertThat(committedToTheGroup()).as("with the transaction's marker").isEqualTo(1201);
    }

    @Test
    void aBoundedJobThatIsResumedComesToItsEnd() throws Exception {
        job.isBounded = true;
        send(feed.lines(0, 600));
        try (var upstream = sendUncommitted(feed.lines(600, 1200))) {
            runUntil(600 - Feed.DELAY);
            upstream.commitTransaction();
        }

        runBounded();

        feed.assertFiltered(output(), 1200);
    }

    /** Each discovery is overdue when the one before it ends, as after an outage. */
    @Test
    void assignsAPartitionOnceHoweverOftenItIsDiscovered() throws Exception {
        send(feed.lines(0, 1200));
        job.consumerProperties.put("partition.discovery.interval.ms", "1");

        BackgroundRun run = new BackgroundRun(job);
        try (run) {
            run.runUntil(() -> output().size() >= 1200 - Feed.DELAY);
        }

        assertThat(run.err()).contains("1,200 samples in");
    }

    private void stopAndReplaceTheTopic() throws Exception {
        send(feed.lines(0, 100));
        runUntil(100 - Feed.DELAY);
        try (Admin admin = broker.admin()) {
            admin.deleteTopics(List.of(input)).all().get();
            await().until(() -> !admin.listTopics().names().get().contains(input));
        }
        broker.createTopic(input, PARTITIONS - 1);
        restoreOnlyTheSavepoint();
    }

    private long committedToTheGroup() throws Exception {
        try (Admin admin = broker.admin()) {
            return admin.listConsumerGroupOffsets(input).partitionsToOffsetAndMetadata().get().values().stream()
                    .mapToLong(OffsetAndMetadata::offset)
                    .sum();
        }
    }
}
