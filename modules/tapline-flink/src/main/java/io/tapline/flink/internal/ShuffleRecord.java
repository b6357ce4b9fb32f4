package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;

/** What crosses the shuffle. */
public sealed interface ShuffleRecord {
    String key();

    /** A sensor's records, in the order of their arrival. */
    record Batch(String key, RecordBatch<Origin> records) implements ShuffleRecord {}

    /** The user's own records of one sensor, as the first {@code length} bytes that a record packer has written. */
    record Parcel(String key, byte[] bytes, int length) implements ShuffleRecord {}

    /**
     * Tells how long a packer has been free to send since its last heartbeat. It travels behind the packer's batches.
     *
     * @param key any text that Flink routes to {@code keyGroup}
     */
    record Heartbeat(String key, int keyGroup, int packer, int packers, long listenedMillis) implements ShuffleRecord {
        /** In place of a time: the packer's input has ended. */
        public static final long FINISHED = Long.MAX_VALUE;
    }
}
