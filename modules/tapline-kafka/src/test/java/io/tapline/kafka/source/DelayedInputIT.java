package io.tapline.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.kafka.BackgroundRun;
import io.tapline.kafka.Feed;
import io.tapline.kafka.WithBroker;
import io.tapline.signal.Stages;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.junit.jupiter.api.Test;

/** Input that the source cannot read for some seconds. These tests are slow, since they must let that time pass. */
class DelayedInputIT extends WithBroker {
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(2);

    private final Feed feed = new Feed(1, 1200);

    @Test
    void anOpenTransactionUpstreamIsNoSilence() throws Exception {
        job.options.idleTimeout(IDLE_TIMEOUT);
        send(feed.lines(0, 600));
        try (var upstream = sendUncommitted(feed.lines(600, 1200));
                BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() >= 600 - Feed.DELAY);
            Thread.sleep(2 * IDLE_TIMEOUT.toMillis());
            upstream.commitTransaction();
            run.runUntil(() -> output().size() == 1200);
        }
        feed.assertFiltered(output(), 1200);
    }

    /** The stamps go on without a gap, so only the job's own clock could raise an alarm before the sensor stops. */
    @Test
    void onlyATrueSilenceRaisesTheAlarm() throws Exception {
        job.stages = Stages.at(1000).silent(IDLE_TIMEOUT);
        send(feed.lines(0, 600));
        try (var backlog = sendUncommitted(feed.lines(600, 1200));
                BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> !output().isEmpty());
            restartBroker(IDLE_TIMEOUT.multipliedBy(2), Map.of());
            backlog.commitTransaction();
            run.runUntil(() -> output().size() == 2);
            send(List.of("{\"sensor\": \"s0\", \"time\": " + (Feed.START_MILLIS + 9000) + ", \"value\": 1}"));
            run.runUntil(() -> output().size() >= 4);
        }

        assertThat(output()).map(Feed::index).containsExactly(0L, 3199L, 9000L, 11_000L);
        assertThat(output()).map(line -> line.contains("\"value\":1")).containsExactly(false, true, false, true);
    }

    /** The second half waits in an open transaction, so that however slow the machine, the sensor is never silent. */
    @Test
    void aLongOutageNeitherFailsTheJobNorEndsASegment() throws Exception {
        job.options.idleTimeout(IDLE_TIMEOUT);
        job.consumerProperties.put("default.api.timeout.ms", "1000");
        job.consumerProperties.put("request.timeout.ms", "1000");
        job.consumerProperties.put("partition.discovery.interval.ms", "200");
        send(feed.lines(0, 600));
        try (var upstream = sendUncommitted(feed.lines(600, 1200));
                BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() >= 600 - Feed.DELAY);
            restartBroker(IDLE_TIMEOUT.multipliedBy(2), Map.of());
            upstream.commitTransaction();
            run.runUntil(() -> output().size() == 1200);
            assertThat(run.err()).contains("the job waits for it").doesNotContain("the job failed");
        }
        feed.assertFiltered(output(), 1200);
    }

    @Test
    void readsATopicThatAppearsAfterTheStartFromItsOldestMessage() throws Exception {
        String late = input + "-late";
        job.subscription = Subscription.matching(Pattern.compile(late));
        job.start = OffsetsInitializer.latest();
        job.consumerProperties.put("partition.discovery.interval.ms", "200");
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> run.err().contains("Writing to"));
            Thread.sleep(2000);
        }
        broker.createTopic(late, 1);
        send(late, 0, feed.lines(0, 100));

        runUntil(100 - Feed.DELAY);

        feed.assertFiltered(output(), 100 - Feed.DELAY);
    }
}
