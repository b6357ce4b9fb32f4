package io.tapline.kafka.source;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of what a consumer polls. Kafka's fetch limits count compressed bytes, so 1 MB of a fetch may unpack
 * to hundreds. Only {@code max.poll.records} limits how much is unpacked at once, so Tapline polls few messages at a
 * time and counts their real size.
 */
public final class PollLimits {
    /** Tapline's default for {@code max.poll.records}. With fewer, the overhead of polling slows the job. */
    public static final int MESSAGES = 32;

    /** An estimate of the heap that the objects around a message or a header take. */
    private static final int OVERHEAD_BYTES = 200;

    private PollLimits() {}

    static long heapBytes(ConsumerRecord<byte[], byte[]> message) {
        long bytes = OVERHEAD_BYTES + length(message.key()) + length(message.value());
        for (Header header : message.headers()) {
            bytes += OVERHEAD_BYTES + length(header.value());
        }
        return bytes;
    }

    private static long length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
