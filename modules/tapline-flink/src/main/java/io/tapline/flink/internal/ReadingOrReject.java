package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import org.jspecify.annotations.Nullable;

/** What a source made of a message: a reading with its origin, or a reject. A block's array must not change. */
public record ReadingOrReject(
        @Nullable Reading reading,
        @Nullable Origin origin,
        @Nullable Reject reject) {
    /**
     * The source has emitted all that its input held a moment ago. Once a source has said this, silence counts only
     * while it keeps saying so.
     */
    public static final ReadingOrReject CAUGHT_UP = new ReadingOrReject(null, null, null);

    public static ReadingOrReject of(Reading reading, @Nullable Origin origin) {
        return new ReadingOrReject(reading, origin, null);
    }

    public static ReadingOrReject of(Reject reject) {
        return new ReadingOrReject(null, null, reject);
    }

    void handTo(SamplePacker packer) {
        if (reading != null) {
            packer.reading(reading, origin);
        } else if (reject != null) {
            packer.reject(reject);
        } else {
            packer.caughtUp();
        }
    }
}
