package io.tapline.flink.internal.records;

import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.records.ParkedStream;
import io.tapline.signal.internal.records.RecordStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's {@link RecordStream}, which is deserialized only when it is needed.
 *
 * <p>A large stream that does not fit in the cache is <i>parked</i>: it stays in state, new records are queued behind
 * it, and a small {@link ParkedStream} answers for it. This saves reading and writing all its waiting records for each
 * batch.
 */
final class LazyRecordStream<P> implements LiveStream {
    /** Reads a parked stream from state, and feeds it the records that were queued behind it. */
    interface Opener<P> {
        RecordStream<P> open() throws IOException;
    }

    /** Whether the stream is being written because it does not fit in the cache, and not for a checkpoint. */
    boolean isUncached;

    private final Opener<P> opener;
    private @Nullable RecordStream<P> stream;
    private @Nullable ParkedStream parked;

    LazyRecordStream(RecordStream<P> stream) {
        this.stream = stream;
        opener = () -> stream;
    }

    LazyRecordStream(ParkedStream parked, Opener<P> opener) {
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

    private LiveStream current() {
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
        return current().idleTimeout();
    }

    @Override
    public long earliestWaiting() {
        return current().earliestWaiting();
    }

    @Override
    public long latestStamp() {
        return current().latestStamp();
    }

    @Override
    public int waitingSamples() {
        return current().waitingSamples();
    }

    @Override
    public int waitingRecords() {
        return current().waitingRecords();
    }

    @Override
    public long waitingBytes() {
        return current().waitingBytes();
    }

    @Override
    public long heapBytes() {
        return current().heapBytes();
    }
}
