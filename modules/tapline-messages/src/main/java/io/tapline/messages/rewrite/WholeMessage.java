package io.tapline.messages.rewrite;

import io.tapline.signal.Origin;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A message together with its Kafka metadata.
 *
 * @param kafkaMillis its Kafka timestamp, or negative if it has none
 * @param headerValues a value for each header name; a value may be null
 * @param sensorHash chooses the partition if there is no key, so that a sensor's messages stay in one partition
 */
public record WholeMessage(
        byte[] value,
        byte @Nullable [] key,
        long kafkaMillis,
        String[] headerNames,
        byte[][] headerValues,
        Origin origin,
        int sensorHash) {
    public WholeMessage with(byte[] otherValue, int otherHash) {
        return new WholeMessage(otherValue, key, kafkaMillis, headerNames, headerValues, origin, otherHash);
    }

    /** The value of the last header of this name. */
    public byte @Nullable [] header(String name) {
        int last = Arrays.asList(headerNames).lastIndexOf(name);
        return last < 0 ? null : headerValues[last];
    }
}
