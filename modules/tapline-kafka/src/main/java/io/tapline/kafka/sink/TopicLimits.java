package io.tapline.kafka.sink;

import java.io.Serializable;
import java.time.Duration;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.record.TimestampType;

/**
 * The settings by which a broker refuses a message. A refusal fails the whole transaction and cannot be caught for one
 * message, so the sink checks each message against these before it sends it.
 *
 * @param maxBytes the largest batch that both the producer and the topic accept
 * @param millisBehind how far a message's timestamp may be behind the broker's clock
 * @param millisAhead how far it may be ahead of that clock
 */
record TopicLimits(int maxBytes, Keys keys, long millisBehind, long millisAhead) implements Serializable {
    /** Whether messages need a key, as they do in a compacted topic. */
    enum Keys {
        OPTIONAL,
        REQUIRED,
        UNKNOWN
    }

    /** Before Kafka 3.6, this one setting limited timestamps in both directions. */
    private static final String MAX_DIFFERENCE_CONFIG = "message.timestamp.difference.max.ms";

    /**
     * Allows for the difference between the broker's clock and the job's, and for the time that a message is under way.
     */
    private static final long MARGIN_MILLIS = Duration.ofMinutes(1).toMillis();

    static TopicLimits of(Config topic, long producerBytes) {
        long bytes = Math.min(
                limit(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG), limit(topic, TopicConfig.SEGMENT_BYTES_CONFIG));
        boolean isCompacted =
                text(topic, TopicConfig.CLEANUP_POLICY_CONFIG).contains(TopicConfig.CLEANUP_POLICY_COMPACT);
        boolean usesLogAppendTime =
                text(topic, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG).equals(TimestampType.LOG_APPEND_TIME.name);
        return new TopicLimits(
                (int) Math.min(producerBytes, bytes),
                isCompacted ? Keys.REQUIRED : Keys.OPTIONAL,
                usesLogAppendTime
                        ? Long.MAX_VALUE
                        : timestampLimit(topic, TopicConfig.MESSAGE_TIMESTAMP_BEFORE_MAX_MS_CONFIG),
                usesLogAppendTime
                        ? Long.MAX_VALUE
                        : timestampLimit(topic, TopicConfig.MESSAGE_TIMESTAMP_AFTER_MAX_MS_CONFIG));
    }

    /** Returns Kafka 4's defaults, for a topic whose settings cannot be read. */
    static TopicLimits assumed(long producerBytes) {
        return new TopicLimits(
                (int) producerBytes,
                Keys.UNKNOWN,
                Long.MAX_VALUE,
                Duration.ofHours(1).toMillis());
    }

    boolean acceptsTimestamp(long timestamp, long now) {
        long limit = timestamp > now ? millisAhead : millisBehind;
        return limit == Long.MAX_VALUE || Math.abs(timestamp - now) <= limit - Math.min(MARGIN_MILLIS, limit / 2);
    }

    private static long timestampLimit(Config topic, String key) {
        long limit = limit(topic, key);
        return limit == Long.MAX_VALUE ? limit(topic, MAX_DIFFERENCE_CONFIG) : limit;
    }

    /**
     * Other brokers that implement Kafka's protocol leave some settings out, and report others as -1. Both mean no
     * limit.
     */
    private static long limit(Config topic, String key) {
        long limit = NumberUtils.toLong(text(topic, key), -1);
        return limit < 0 ? Long.MAX_VALUE : limit;
    }

    private static String text(Config topic, String key) {
        ConfigEntry entry = topic.get(key);
        return entry == null || entry.value() == null ? "" : entry.value();
    }
}
