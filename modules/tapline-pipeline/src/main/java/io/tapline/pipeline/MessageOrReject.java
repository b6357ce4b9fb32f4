package io.tapline.pipeline;

import io.tapline.flink.internal.records.RecordPacker;
import io.tapline.messages.paths.WholeMessageReader;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a source made of a message that is to come out whole. With neither, it says that the source has caught up. */
public record MessageOrReject(
        @Nullable Opened message, @Nullable Reject reject) {
    public static final MessageOrReject CAUGHT_UP = new MessageOrReject(null, null);

    /** A message's values by field, and the parcel that they go back into. */
    public record Opened(
            String sensor, long timeNanos, String[] fields, double[][] values, Origin origin, byte[] parcel) {}

    /** Passes on what a reader makes of the message from {@code origin}. */
    public record Forward(Origin origin, Consumer<MessageOrReject> out) implements WholeMessageReader.Sink {
        @Override
        public void message(String sensor, long timeNanos, String[] fields, double[][] values, byte[] parcel) {
            out.accept(new MessageOrReject(new Opened(sensor, timeNanos, fields, values, origin, parcel), null));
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
                    message.parcel());
        } else if (reject != null) {
            packer.reject(reject);
        } else {
            packer.caughtUp();
        }
    }
}
