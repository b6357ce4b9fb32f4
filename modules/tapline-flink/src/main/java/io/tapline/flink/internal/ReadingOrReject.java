package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import org.jspecify.annotations.Nullable;

/**
 * What a source of the standalone job emits: a decoded reading with its origin, or a reject for input that could not be
 * decoded. Flink does not copy it, so a block's array must not be changed afterwards.
 */
public record ReadingOrReject(
        @Nullable Reading reading,
        @Nullable Origin origin,
        @Nullable Reject reject) {
    /**
     * A marker that says that the source has emitted everything that its input held a moment ago. Once a source has
     * sent it, time counts towards idle-timeout only while the source keeps sending it; see {@link InputUptimeMeter}.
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
