package io.tapline.flink.internal.runtime;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Delays a watermark or a heartbeat until the samples that arrived before it have left the packer. Flushing the packer
 * for each marker would keep the same order, but would make all batches small.
 *
 * <p>A marker is released after a full flush, or after the first {@code FlushSchedule} cycle that began after it
 * arrived. Of the markers that arrive during one cycle, only the latest is kept.
 */
final class PendingMarker<T> {
    private final Consumer<T> send;
    private @Nullable T fromThisCycle;
    private @Nullable T fromLastCycle;

    PendingMarker(Consumer<T> send) {
        this.send = send;
    }

    void hold(T next) {
        fromThisCycle = next;
    }

    boolean isWaiting() {
        return fromThisCycle != null || fromLastCycle != null;
    }

    /** Every shard has been sent once, so the marker from before this cycle is released. */
    void onCycleEnd() {
        T due = fromLastCycle;
        fromLastCycle = fromThisCycle;
        fromThisCycle = null;
        if (due != null) {
            send.accept(due);
        }
    }

    /** The packer is empty, so the latest marker is released. */
    void onFullFlush() {
        if (fromThisCycle != null) {
            fromLastCycle = fromThisCycle;
            fromThisCycle = null;
        }
        onCycleEnd();
    }
}
