package io.tapline.messages;

import io.tapline.signal.Origin;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka record, or a line of a file.
 *
 * @param value null for a tombstone
 * @param kafkaMillis its Kafka timestamp; negative if it has none
 * @param origin its topic, partition and offset, or its file and line
 */
public record Message(
        byte @Nullable [] value,
        byte @Nullable [] key,
        long kafkaMillis,
        @Nullable Origin origin,
        Headers headers) {
    /** A record's headers. */
    public interface Headers {
        Headers NONE = name -> null;

        /** The value of the last header of this name. */
        byte @Nullable [] last(String name);
    }
}
