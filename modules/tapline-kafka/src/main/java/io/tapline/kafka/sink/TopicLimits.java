package io.tapline.kafka.sink;

import java.io.Serializable;
import java.time.Duration;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.record.TimestampType;

/**
 * All that makes a broker refuse a message for its own content. A refusal fails the whole transaction and cannot be
 * caught, so messages are checked against these before they are sent.
 *
 * @param mostBytes the largest batch that both the producer and the topic take
 * @param millisBehind how far a message's stamp may be behind the broker's clock
 * @param millisAhead how far it may be ahead
 */
record TopicLimits(int mostBytes, Keys keys, long millisBehind, long millisAhead) implements Serializable {
    /** Whether messages need a key, as they do in a compacted topic. */
    enum Keys {
        OPTIONAL,
        REQUIRED,
        UNKNOWN
    }

    /** Before Kafka 3.6, this one setting limited stamps in both directions. */
    private static final String EITHER_WAY = "message.timestamp.difference.max.ms";

    /** The broker's clock is not the job's, and a message reaches it a little later. */
    private static final long MARGIN_MILLIS = Duration.ofMinutes(1).toMillis();

    static TopicLimits of(Config topic, long producerBytes) {
        long bytes = Math.min(
                limit(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG), limit(topic, TopicConfig.SEGMENT_BYTES_CONFIG));
        boolean isCompacted =
                text(topic, TopicConfig.CLEANUP_POLICY_CONFIG).contains(TopicConfig.CLEANUP_POLICY_COMPACT);
        boolean brokerStamps =
                text(topic, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG).equals(TimestampType.LOG_APPEND_TIME.name);
        return new TopicLimits(
                (int) Math.min(producerBytes, bytes),
                isCompacted ? Keys.REQUIRED : Keys.OPTIONAL,
                brokerStamps ? Long.MAX_VALUE : stampLimit(topic, TopicConfig.MESSAGE_TIMESTAMP_BEFORE_MAX_MS_CONFIG),
                brokerStamps ? Long.MAX_VALUE : stampLimit(topic, TopicConfig.MESSAGE_TIMESTAMP_AFTER_MAX_MS_CONFIG));
    }

    /** Kafka 4's defaults, for a topic whose settings cannot be read. */
    static TopicLimits assumed(long producerBytes) {
        return new TopicLimits(
                (int) producerBytes,
                Keys.UNKNOWN,
                Long.MAX_VALUE,
                Duration.ofHours(1).toMillis());
    }

    boolean takesStamp(long stamp, long now) {
        long limit = stamp > now ? millisAhead : millisBehind;
        return limit == Long.MAX_VALUE || Math.abs(stamp - now) <= limit - Math.min(MARGIN_MILLIS, limit / 2);
    }

    private static long stampLimit(Config topic, String key) {
        long limit = limit(topic, key);
        return limit == Long.MAX_VALUE ? limit(topic, EITHER_WAY) : limit;
    }

    /** Brokers that only speak Kafka's protocol leave some settings out, and give others as -1. */
    private static long limit(Config topic, String key) {
        long limit = NumberUtils.toLong(text(topic, key), -1);
        return limit < 0 ? Long.MAX_VALUE : limit;
    }

    private static String text(Config topic, String key) {
        ConfigEntry entry = topic.get(key);
        return entry == null || entry.value() == null ? "" : entry.value();
    }
}
