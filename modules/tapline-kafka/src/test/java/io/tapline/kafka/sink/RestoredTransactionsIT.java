package io.tapline.kafka.sink;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tapline.embedded.EmbeddedBroker;
import io.tapline.kafka.BackgroundRun;
import io.tapline.kafka.Feed;
import io.tapline.kafka.WithBroker;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** Restores savepoints whose transactions the broker does not know. These tests are slow, since they start brokers. */
class RestoredTransactionsIT extends WithBroker {
    /** With checkpoints this far apart, all output is in the transaction of the savepoint. */
    private static final Duration RARELY = Duration.ofMinutes(10);

    private static final Duration OFTEN = Duration.ofMillis(100);

    private final Feed feed = new Feed(1, 1000);

    @Test
    void aSavepointOutlivesTheBrokersMemoryOfItsTransactions() throws Exception {
        stopWithOutputInTheSavepoint();
        forgetTransactions();
        send(feed.lines(100, 200));

        try (BackgroundRun run = new BackgroundRun(job.checkpointEvery(OFTEN))) {
            run.runUntil(() -> output().size() >= 200 - Feed.DELAY);
            assertThat(run.err()).doesNotContain("warning");
        }
        feed.assertFiltered(output(), 200 - Feed.DELAY);
    }

    @Test
    void aSinkMovesToAnotherCluster() throws Exception {
        stopWithOutputInTheSavepoint();
        send(feed.lines(100, 200));
        try (EmbeddedBroker other = EmbeddedBroker.start(folder.resolve("other"), 0)) {
            other.createTopic(output, 1);
            job.outputServers = other.servers();

            try (BackgroundRun run = new BackgroundRun(job.checkpointEvery(OFTEN))) {
                run.runUntil(() -> read(other, output).size() >= 100);
                assertThat(run.err()).contains("on another cluster").doesNotContain("the job failed");
            }
            feed.assertFiltered(
                    Stream.concat(output().stream(), read(other, output).stream())
                            .toList(),
                    200 - Feed.DELAY);
        }
    }

    /** The broker aborts the open transaction, and the stop then makes a savepoint that it cannot commit. */
    @Test
    void lostOutputStopsTheJobOnceAndSaysHowToContinue() throws Exception {
        send(feed.lines(0, 100));
        BackgroundRun first = new BackgroundRun(job.checkpointEvery(RARELY));
        assertThatThrownBy(() -> {
                    try (first;
                            Admin admin = broker.admin()) {
                        first.runUntil(() -> uncommittedMessages() == 100 - Feed.DELAY);
                        admin.fenceProducers(transactionalIds(TransactionState.ONGOING))
                                .all()
                                .get();
                    }
                })
                .hasMessageContaining("might have uncommitted transactions");
        forgetTransactions();
        send(feed.lines(100, 200));
        job.checkpointEvery(OFTEN);
        restoreOnlyTheSavepoint();

        assertThat(stopOnACluster()).contains("output for topic " + output + " is lost", "if-lost: continue");
        assertThat(output()).isEmpty();

        // This run finds the savepoint by itself, in the first run's folder.
        job.checkpointIn(folder.resolve("state")).flink.removeConfig(StateRecoveryOptions.SAVEPOINT_PATH);
        job.continuesAfterLoss = true;
        runUntil(100);
        assertThat(output()).hasSize(100);
    }

    private void stopWithOutputInTheSavepoint() throws Exception {
        send(feed.lines(0, 100));
        try (BackgroundRun run = new BackgroundRun(job.checkpointEvery(RARELY))) {
            run.runUntil(() -> uncommittedMessages() >= 100 - Feed.DELAY);
        }
    }

    private void forgetTransactions() throws Exception {
        restartBroker(Duration.ZERO, Map.of("transactional.id.expiration.ms", "1"));
        await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(() -> transactionalIds(TransactionState.values())
                .isEmpty());
        restartBroker(Duration.ZERO, Map.of());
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
}
