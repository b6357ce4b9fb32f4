package io.tapline.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.kafka.BackgroundRun;
import io.tapline.kafka.Feed;
import io.tapline.kafka.WithBroker;
import java.time.Duration;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.flink.configuration.CoreOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** Topics in which every message goes to a random partition, many in the same millisecond. */
class UnkeyedTopicsIT extends WithBroker {
    private static final int SENSORS = 2;

    private final Feed feed = new Feed(SENSORS, 1000);
    private final Random random = new Random(7);

    @Test
    void mergesLiveTopicsBesideAnIdleOneAndTakesInAnother() throws Exception {
        broker.createTopic(input + "-idle", 1);
        job.subscription = Subscription.matching(Pattern.compile(input + ".*"));
        job.isKeyed = false;
        job.options.idleTimeout(Duration.ofMinutes(5));
        job.flink.set(CoreOptions.DEFAULT_PARALLELISM, 2);

        try (BackgroundRun run = new BackgroundRun(job)) {
            scatter(input, 0, 100);
            run.runUntil(() -> output().size() == SENSORS * (100 - Feed.DELAY));
        }
        broker.createTopic(input + "-new", PARTITIONS);
        scatter(input + "-new", 100, 200);
        scatter(input, 200, 300);
        runUntil(SENSORS * (300 - Feed.DELAY));

        feed.assertFiltered(output(), 300 - Feed.DELAY);
    }

    @Test
    void warnsAJobThatTakesTheTopicForKeyed() throws Exception {
        scatter(input, 0, 100);
        job.flink.set(CoreOptions.DEFAULT_PARALLELISM, 3);

        assertThat(runBounded()).contains("comes from several partitions", "keyed: false");
    }

    private void scatter(String topic, int from, int to) {
        try (var producer = producer()) {
            for (String line : feed.lines(from, to)) {
                producer.send(new ProducerRecord<>(topic, random.nextInt(PARTITIONS), null, line));
            }
        }
    }
}
