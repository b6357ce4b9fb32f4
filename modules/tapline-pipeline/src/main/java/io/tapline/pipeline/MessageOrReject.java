package io.tapline.pipeline;

import io.tapline.flink.internal.records.RecordPacker;
import io.tapline.messages.paths.WholeMessageReader;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a source emits for {@code records: messages}: a parsed message or a reject. A record with neither signals that
 * the source has caught up.
 */
public record MessageOrReject(
        @Nullable ParsedMessage message, @Nullable Reject reject) {
    public static final MessageOrReject CAUGHT_UP = new MessageOrReject(null, null);

    /** A message's values by field, and the template from which the message is rebuilt with the filtered values. */
    public record ParsedMessage(
            String sensor, long timeNanos, String[] fields, double[][] values, Origin origin, byte[] template) {}

    /** Wraps what a reader makes of the message from {@code origin}, and passes it to {@code out}. */
    public record Forward(Origin origin, Consumer<MessageOrReject> out) implements WholeMessageReader.Sink {
        @Override
        public void message(String sensor, long timeNanos, String[] fields, double[][] values, byte[] template) {
            out.accept(
                    new MessageOrReject(new ParsedMessage(sensor, timeNanos, fields, values, origin, template), null));
        }

        @Override
        public void reject(Reject reject) {
            out.accept(new MessageOrReject(null, reject));
        }
    }

    public void handTo(RecordPacker<byte[]> packer) {
        if (message != null) {
            packer.record(
                    message.sensor(),
                    message.timeNanos(),
                    message.fields(),
                    message.values(),
                    message.origin(),
                    message.template());
        } else if (reject != null) {
            packer.reject(reject);
        } else {
            packer.caughtUp();
        }
    }
}
