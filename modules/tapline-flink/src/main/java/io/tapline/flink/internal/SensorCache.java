package io.tapline.flink.internal;

import io.tapline.flink.internal.SensorStore.SensorEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hash map from a sensor's name to its deserialized state, with buckets in the order of {@link PackerShard#hash}.
 *
 * <p>Packers send their sensors in that order, and the garbage collector tends to lay the entries out in it. So a large
 * fleet is read from memory sequentially, where a {@code HashMap} would cause cache misses for each sensor.
 */
final class SensorCache<S> {
    private @Nullable SensorEntry<S>[] buckets = table(16);
    private int size;

    @SuppressWarnings("unchecked") // It stays inside this class.
    private static <S> @Nullable SensorEntry<S>[] table(int length) {
        return (SensorEntry<S>[]) new SensorEntry<?>[length];
    }

    @Nullable
    SensorEntry<S> get(String sensor) {
        SensorEntry<S> entry = buckets[indexOf(sensor)];
        while (entry != null && !(entry.sensor.hashCode() == sensor.hashCode() && entry.sensor.equals(sensor))) {
            entry = entry.next;
        }
        return entry;
    }

    /** Adds the entry, unless it is already cached. */
    void add(SensorEntry<S> entry) {
        if (entry.isCached) {
            return;
        }
        if (size++ == buckets.length / 2) {
            List<SensorEntry<S>> others = all();
            buckets = table(2 * buckets.length);
            others.forEach(this::link);
        }
        link(entry);
        entry.isCached = true;
    }

    /** Removes the entry, if it is cached. */
    void remove(SensorEntry<S> entry) {
        if (!entry.isCached) {
            return;
        }
        int index = indexOf(entry.sensor);
        if (buckets[index] == entry) {
            buckets[index] = entry.next;
        }
        for (SensorEntry<S> other = buckets[index]; other != null; other = other.next) {
            if (other.next == entry) {
                other.next = entry.next;
            }
        }
        entry.isCached = false;
        size--;
    }

    List<SensorEntry<S>> all() {
        List<SensorEntry<S>> all = new ArrayList<>(size);
        for (SensorEntry<S> first : buckets) {
            for (SensorEntry<S> entry = first; entry != null; entry = entry.next) {
                all.add(entry);
            }
        }
        return all;
    }

    private void link(SensorEntry<S> entry) {
        int index = indexOf(entry.sensor);
        entry.next = buckets[index];
        buckets[index] = entry;
    }

    private int indexOf(String sensor) {
        return PackerShard.hash(sensor) >>> Integer.numberOfLeadingZeros(buckets.length - 1);
    }
}
