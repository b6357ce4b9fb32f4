package io.tapline.kafka.sink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.api.Test;

class TopicLimitsTest {
    private static final long NOW = 1_700_000_000_000L;
    private static final long HOUR = 3_600_000;

    @Test
    void takesStampsWithinTheTopicsLimitsLessAMargin() {
        TopicLimits limits = limits(
                Map.of("message.timestamp.after.max.ms", "3600000", "message.timestamp.before.max.ms", "86400000"));

        assertThat(List.of(NOW, NOW + HOUR / 2, NOW - 23 * HOUR))
                .allMatch(timestamp -> limits.acceptsTimestamp(timestamp, NOW));
        assertThat(List.of(NOW + HOUR - 1, Long.MAX_VALUE, NOW - 24 * HOUR + 1, 0L))
                .noneMatch(timestamp -> limits.acceptsTimestamp(timestamp, NOW));
    }

    @Test
    void readsTheOneLimitOfOlderBrokers() {
        TopicLimits limits = limits(Map.of("message.timestamp.difference.max.ms", "3600000"));

        assertThat(limits.acceptsTimestamp(NOW - HOUR / 2, NOW)).isTrue();
        assertThat(List.of(NOW - 2 * HOUR, NOW + 2 * HOUR))
                .noneMatch(timestamp -> limits.acceptsTimestamp(timestamp, NOW));
    }

    @Test
    void takesAnyStampWhenTheBrokerStampsOrSetsNoLimit() {
        for (TopicLimits limits : List.of(
                limits(Map.of()),
                limits(Map.of("message.timestamp.type", "LogAppendTime", "message.timestamp.after.max.ms", "1")))) {
            assertThat(List.of(0L, Long.MAX_VALUE)).allMatch(timestamp -> limits.acceptsTimestamp(timestamp, NOW));
        }
    }

    @Test
    void assumesAnHourAheadForATopicThatCannotBeAsked() {
        assertThat(TopicLimits.assumed(1000).acceptsTimestamp(NOW + 2 * HOUR, NOW))
                .isFalse();
        assertThat(TopicLimits.assumed(1000).acceptsTimestamp(0, NOW)).isTrue();
    }

    @Test
    void needsKeysWhenCompactedAndTakesTheLowestSizeLimit() {
        TopicLimits limits =
                limits(Map.of("cleanup.policy", "delete,compact", "max.message.bytes", "900", "segment.bytes", "800"));

        assertThat(limits.keys()).isEqualTo(TopicLimits.Keys.REQUIRED);
        assertThat(limits.maxBytes()).isEqualTo(800);
        assertThat(limits(Map.of("cleanup.policy", "delete")))
                .isEqualTo(new TopicLimits(1000, TopicLimits.Keys.OPTIONAL, Long.MAX_VALUE, Long.MAX_VALUE));
    }

    private static TopicLimits limits(Map<String, String> topic) {
        List<ConfigEntry> entries = new ArrayList<>();
        topic.forEach((key, value) -> entries.add(new ConfigEntry(key, value)));
        return TopicLimits.of(new Config(entries), 1000);
    }
}
