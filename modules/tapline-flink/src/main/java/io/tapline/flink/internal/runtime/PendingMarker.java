package io.tapline.flink.internal.runtime;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A watermark or a heartbeat, which must not overtake the samples that came before it. It leaves behind the first whole
 * sweep, or behind a flush. A later one replaces an earlier one.
 */
final class PendingMarker<T> {
    private final Consumer<T> send;
    private @Nullable T duringSweep;
    private @Nullable T beforeSweep;

    PendingMarker(Consumer<T> send) {
        this.send = send;
    }

    void hold(T next) {
        duringSweep = next;
    }

    boolean isWaiting() {
        return duringSweep != null || beforeSweep != null;
    }

    void followSweep() {
        T due = beforeSweep;
        beforeSweep = duringSweep;
        duringSweep = null;
        if (due != null) {
            send.accept(due);
        }
    }

    void followFlush() {
        if (duringSweep != null) {
            beforeSweep = duringSweep;
            duringSweep = null;
        }
        followSweep();
    }
}
