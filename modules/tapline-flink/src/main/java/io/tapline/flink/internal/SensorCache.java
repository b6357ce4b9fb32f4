package io.tapline.flink.internal;

import io.tapline.flink.internal.SensorStore.Live;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Open sensors by name, in the order of {@link PackerShard#scatter}. Packers send in that order, and the collector lays the
 * sensors out in it, so a large fleet is read from memory front to back. A {@code HashMap} would jump for each sensor.
 */
final class SensorCache<S> {
    private @Nullable Live<S>[] chains = table(16);
    private int size;

    @SuppressWarnings("unchecked") // It stays inside this class.
    private static <S> @Nullable Live<S>[] table(int length) {
        return (Live<S>[]) new Live<?>[length];
    }

    @Nullable
    Live<S> get(String sensor) {
        Live<S> live = chains[indexOf(sensor)];
        while (live != null && !(live.sensor.hashCode() == sensor.hashCode() && live.sensor.equals(sensor))) {
            live = live.next;
        }
        return live;
    }

    /** Does nothing if it is here already. */
    void add(Live<S> live) {
        if (live.isCached) {
            return;
        }
        if (size++ == chains.length / 2) {
            List<Live<S>> others = all();
            chains = table(2 * chains.length);
            others.forEach(this::link);
        }
        link(live);
        live.isCached = true;
    }

    /** Does nothing if it is not here. */
    void remove(Live<S> live) {
        if (!live.isCached) {
            return;
        }
        int index = indexOf(live.sensor);
        if (chains[index] == live) {
            chains[index] = live.next;
        }
        for (Live<S> other = chains[index]; other != null; other = other.next) {
            if (other.next == live) {
                other.next = live.next;
            }
        }
        live.isCached = false;
        size--;
    }

    List<Live<S>> all() {
        List<Live<S>> all = new ArrayList<>(size);
        for (Live<S> first : chains) {
            for (Live<S> live = first; live != null; live = live.next) {
                all.add(live);
            }
        }
        return all;
    }

    private void link(Live<S> live) {
        int index = indexOf(live.sensor);
        live.next = chains[index];
        chains[index] = live;
    }

    private int indexOf(String sensor) {
        return PackerShard.scatter(sensor) >>> Integer.numberOfLeadingZeros(chains.length - 1);
    }
}
