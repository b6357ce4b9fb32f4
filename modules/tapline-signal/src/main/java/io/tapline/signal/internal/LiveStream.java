package io.tapline.signal.internal;

import java.time.Duration;
import java.util.List;

/**
 * What Flink's operator or the SQL function must know of a sensor that it keeps, whether samples or whole records come
 * out.
 */
public interface LiveStream {
    /** Emits all that still waits. */
    void finish();

    /** The silence after which it is to be finished. */
    Duration idleTimeout();

    /** The silences after which it is to be told by {@link #listened}, in ascending order. After the last, it is forgotten. */
    default List<Duration> timeouts() {
        return List.of(idleTimeout());
    }

    /** The job has listened for this long, which is one of the {@link #timeouts}, and has heard nothing of the sensor. */
    default void listened(Duration silence) {
        finish();
    }

    /** The earliest stamp that may yet be emitted for input so far; {@link Long#MAX_VALUE} if there is none. */
    long earliestWaiting();

    /** How far the sensor's clock has come. */
    long latestStamp();

    /** Samples that have come in, and are neither emitted nor rejected yet. */
    int waitingSamples();

    /** The user's own records that have yet to come out. */
    default int waitingRecords() {
        return 0;
    }

    /** An estimate of the heap that those take. */
    default long waitingBytes() {
        return 0;
    }

    /** Whether there is nothing to store. */
    default boolean isEmpty() {
        return false;
    }

    /** An estimate of the heap that this takes. */
    long heapBytes();
}
