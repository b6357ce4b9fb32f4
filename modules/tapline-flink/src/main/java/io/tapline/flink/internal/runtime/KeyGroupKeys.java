package io.tapline.flink.internal.runtime;

import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** Finds a key for each key group, since Flink can address a key group's state or subtask only through a key. */
final class KeyGroupKeys {
    private KeyGroupKeys() {}

    /** Returns one key per group, indexed by group. State is stored under these keys, so they must never change. */
    static String[] keys(int keyGroups) {
        String[] keys = new String[keyGroups];
        for (int number = 0, found = 0; found < keyGroups; number++) {
            String key = Integer.toString(number, Character.MAX_RADIX);
            int group = KeyGroupRangeAssignment.assignToKeyGroup(key, keyGroups);
            if (keys[group] == null) {
                keys[group] = key;
                found++;
            }
        }
        return keys;
    }
}
