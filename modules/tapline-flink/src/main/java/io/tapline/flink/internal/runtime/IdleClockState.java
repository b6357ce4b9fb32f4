package io.tapline.flink.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Stores the time of the {@code IdleTimeoutClock} in checkpoints, so that a sensor's idle time carries over a restore.
 * Each subtask has its own clock, so the time is stored once per key group, and follows the sensors through a rescale.
 */
final class IdleClockState {
    private final KeyedStateBackend<String> backend;
    private final KeyGroupRange groups;
    private final String[] keys;
    private final ValueState<Long> state;
    private final Map<Integer, Long> restored = new HashMap<>();

    IdleClockState(KeyedStateBackend<String> backend, KeyGroupRange groups, int keyGroups) throws Exception {
        this.backend = backend;
        this.groups = groups;
        keys = KeyGroupKeys.keys(keyGroups);
        // Savepoints hold this name, so it must not change.
        state = backend.getPartitionedState(
                VoidNamespace.INSTANCE,
                VoidNamespaceSerializer.INSTANCE,
                new ValueStateDescriptor<>("clock", LongSerializer.INSTANCE));
        for (int group : groups) {
            backend.setCurrentKey(keys[group]);
            restored.put(group, state.value());
        }
    }

    /**
     * For how long a restored sensor had been idle at the checkpoint. It is 0 for state format 1, which has no clock.
     */
    long idleMillisOf(String sensor, long lastInputAt) {
        Long clock = restored.get(KeyGroupRangeAssignment.assignToKeyGroup(sensor, keys.length));
        return clock == null ? 0 : clock - lastInputAt;
    }

    /** Stores the time in each of this subtask's key groups. Null clears it. */
    void save(@Nullable Long clock) throws Exception {
        for (int group : groups) {
            backend.setCurrentKey(keys[group]);
            state.update(clock);
        }
    }
}
