package io.tapline.pipeline;

import io.tapline.messages.Encoder;
import io.tapline.messages.registry.SchemaIdHeader;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The kind of record that an {@link EncodedOutput} writes, and how to find its sensor and encode it. */
public sealed interface OutputContent<T> extends Serializable {
    /** The output's name, which is a part of its operators' uids. */
    String name();

    @Nullable
    String sensor(T record);

    byte[] encode(T record, Encoder encoder);

    /** Filtered samples or blocks. */
    record Results<T extends Reading>(String name) implements OutputContent<T> {

        @Override
        public String sensor(T reading) {
            return reading.sensor();
        }

        @Override
        public byte[] encode(T reading, Encoder encoder) {
            return encoder.encode(reading);
        }
    }

    /**
     * The source's own messages with filtered values. {@link #encode} is for files and printing, where each is one
     * line, so it strips a schema registry's header and any trailing line ends.
     */
    record WholeMessages(String name) implements OutputContent<WholeMessage> {

        @Override
        public @Nullable String sensor(WholeMessage message) {
            return null;
        }

        @Override
        public byte[] encode(WholeMessage message, Encoder encoder) {
            byte[] value = message.value();
            int end = value.length;
            while (end > 0 && (value[end - 1] == '\n' || value[end - 1] == '\r')) {
                end--;
            }
            return Arrays.copyOfRange(value, SchemaIdHeader.starts(value) ? SchemaIdHeader.LENGTH : 0, end);
        }
    }

    /** Input that was not filtered. */
    record Rejects() implements OutputContent<Reject> {
        @Override
        public String name() {
            return "rejects";
        }

        @Override
        public @Nullable String sensor(Reject reject) {
            Sample sample = reject.sample();
            return sample == null ? null : sample.sensor();
        }

        @Override
        public byte[] encode(Reject reject, Encoder encoder) {
            return encoder.encode(reject);
        }
    }
}
