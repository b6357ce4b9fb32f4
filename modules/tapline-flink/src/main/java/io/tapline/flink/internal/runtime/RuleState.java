package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.FirstRules;
import io.tapline.flink.internal.ShuffleRecord.RuleChange;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;

/** Keeps the rules in force in Flink's broadcast state, with the first rules of the run in which they came. */
final class RuleState {
    // Savepoints hold these names, so they must not change.
    private static final String STATE = "rules";
    private static final String RULES = "rules";
    private static final String OFFSET = "offset";
    private static final String FOLLOWS = "follows";

    private final BroadcastState<String, byte[]> state;
    private final FirstRules first;

    RuleState(OperatorStateStore store, FirstRules first) throws Exception {
        state = store.getBroadcastState(
                new MapStateDescriptor<>(STATE, StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE));
        this.first = first;
    }

    /**
     * Returns the restored rules, unless the job was submitted again and found others in the control topic. Those are
     * the topic's newest, so they win.
     */
    Optional<RuleChange> restored() throws Exception {
        boolean isOutdated = first.areFromTopic() && !Arrays.equals(state.get(FOLLOWS), firstId());
        return !state.contains(RULES) || isOutdated
                ? Optional.empty()
                : Optional.of(new RuleChange(ByteBuffer.wrap(state.get(OFFSET)).getLong(), state.get(RULES)));
    }

    void save(RuleChange change) throws Exception {
        state.put(RULES, change.rules());
        state.put(
                OFFSET, ByteBuffer.allocate(Long.BYTES).putLong(change.offset()).array());
        state.put(FOLLOWS, firstId());
    }

    private byte[] firstId() {
        return ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(first.offset())
                .putLong(first.kafkaMillis())
                .array();
    }
}
