package io.tapline.flink.internal.records;

import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.records.ParkedStream;
import io.tapline.signal.internal.records.RecordStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A sensor's stream of records, open or parked. */
final class RecordSensor<P> implements LiveStream {
    /** Opens the stream from state, and gives it the records that have queued. */
    interface Opener<P> {
        RecordStream<P> open() throws IOException;
    }

    /** Whether it leaves the cache for lack of room. */
    boolean isCrowdedOut;

    private final Opener<P> opener;
    private @Nullable RecordStream<P> stream;
    private @Nullable ParkedStream parked;

    RecordSensor(RecordStream<P> stream) {
        this.stream = stream;
        opener = () -> stream;
    }

    RecordSensor(ParkedStream parked, Opener<P> opener) {
        this.parked = parked;
        this.opener = opener;
    }

    @Nullable
    ParkedStream parked() {
        return parked;
    }

    RecordStream<P> open() throws IOException {
        if (stream == null) {
            stream = opener.open();
            parked = null;
        }
        return stream;
    }

    private LiveStream either() {
        return stream == null ? Objects.requireNonNull(parked) : stream;
    }

    @Override
    public void finish() {
        try {
            open().finish();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Duration idleTimeout() {
        return either().idleTimeout();
    }

    @Override
    public long earliestWaiting() {
        return either().earliestWaiting();
    }

    @Override
    public long latestStamp() {
        return either().latestStamp();
    }

    @Override
    public int waitingSamples() {
        return either().waitingSamples();
    }

    @Override
    public int waitingRecords() {
        return either().waitingRecords();
    }

    @Override
    public long waitingBytes() {
        return either().waitingBytes();
    }

    @Override
    public long heapBytes() {
        return either().heapBytes();
    }
}
