package io.tapline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import io.tapline.signal.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ControlTopicTest extends WithBroker {
    private static final String FEED_RULES =
            "{filters: [{sensors: 's*', type: taps, rate: 1000, max-disorder: 5ms, taps: " + Arrays.toString(Feed.TAPS)
                    + "}]}";

    private final List<String> warnings = new ArrayList<>();

    @Test
    void theNewestValidMessageIsFoundBehindManyBadOnes() throws Exception {
        ControlTopic control = control(input + "-rules");
        assertThat(control.newest(new StageDesigns(), warnings::add)).isEmpty();

        control.createIfMissing(warnings::add);
        control.publish(FEED_RULES.getBytes(UTF_8));
        long newest = control.publish(FEED_RULES.getBytes(UTF_8));
        send(control.topic().name(), 0, Collections.nCopies(20, "{filters: [{sensors: '*'"));

        assertThat(control.newest(new StageDesigns(), warnings::add))
                .map(ControlTopic.Published::offset)
                .contains(newest);
        assertThat(warnings).hasSize(20).first().asString().contains("offset 21");
    }

    @Test
    void aTopicWithSeveralPartitionsIsRefused() {
        assertThatThrownBy(() -> control(input).newest(new StageDesigns(), warnings::add))
                .hasMessageContaining("has 3 partitions");
    }

    @Test
    void aBoundedJobTakesTheTopicsRulesAndEnds() throws Exception {
        job.stages = Stages.of(FirFilter.of(1000, 7));
        job.control = control(input + "-rules");
        job.control.createIfMissing(warnings::add);
        job.control.publish(FEED_RULES.getBytes(UTF_8));
        Feed feed = new Feed(2, 50);
        send(feed.lines(0, 50));

        assertThat(runBounded()).contains("the job file's filters do not apply");
        feed.assertFiltered(output(), 50);
    }

    private static ControlTopic control(String name) {
        return new ControlTopic(
                new KafkaTopic(broker.servers(), name, Map.of()),
                new RuleMessages(TimeUnit.MILLISECONDS, false),
                new StageDesigns());
    }
}
