package io.tapline.flink.internal;

import io.tapline.flink.internal.runtime.RuleBytes;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A record that the pack operator sends to the filter operator, through the {@code keyBy} on {@link #key}. */
public sealed interface ShuffleRecord {
    String key();

    /** One sensor's samples and blocks, in arrival order. The key is the sensor's name. */
    record Batch(String key, RecordBatch<Origin> records) implements ShuffleRecord {}

    /** The user's own records for one sensor, as a record packer wrote them into the first {@code length} bytes. */
    record SerializedRecords(String key, byte[] bytes, int length) implements ShuffleRecord {}

    /**
     * A set of rules that replaces all others. It is broadcast to every filter subtask, so it has no key.
     *
     * @param offset its place in the control topic, or {@link #NO_OFFSET}
     * @param rules {@link FilterRules} in Java's serialization
     */
    record RuleChange(long offset, byte[] rules) implements ShuffleRecord {
        public static final long NO_OFFSET = -1;

        public static RuleChange of(long offset, FilterRules rules) {
            try {
                return new RuleChange(offset, RuleBytes.of(rules));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public String key() {
            return "";
        }
    }

    /**
     * Advances the {@link IdleTimeoutClock} of the filter subtask that receives it. It travels behind the packer's
     * batches, so it cannot make a sensor time out while that sensor's data is still in flight.
     *
     * @param key any text that Flink routes to {@code keyGroup}
     * @param packer the index of the sending subtask
     * @param packers the number of subtasks that send heartbeats
     * @param uptimeMillis for how long the packer's input has been working since its previous heartbeat
     */
    record Heartbeat(String key, int keyGroup, int packer, int packers, long uptimeMillis) implements ShuffleRecord {
        /** The {@code uptimeMillis} of a packer whose input has ended. The clock no longer waits for that packer. */
        public static final long FINISHED = Long.MAX_VALUE;
    }
}
