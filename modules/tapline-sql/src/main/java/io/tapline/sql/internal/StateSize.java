package io.tapline.sql.internal;

import io.tapline.signal.internal.heap.HeapGuard;
import java.util.List;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.table.api.dataview.ListView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds up a subtask's keyed state, and reports it to the {@link HeapGuard} if the back end keeps it on the heap. */
final class StateSize implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StateSize.class);

    /** The heap back end's overhead for one sensor: its key, map entry, list and timer. */
    private static final int OVERHEAD_BYTES_PER_SENSOR = 400;

    /** The overhead for one list element: the array's header and the reference to it. */
    private static final int OVERHEAD_BYTES_PER_ENTRY = 24;

    private final HeapGuard.Account account;
    private boolean knowsBackEnd;
    private boolean isOnHeap;
    private long bytes;

    StateSize(HeapGuard guard) {
        account = guard.open(warning -> LOG.warn("{}", warning), SuppressRestartsException::new);
    }

    static long ofEntry(byte[] entry) {
        return OVERHEAD_BYTES_PER_ENTRY + (long) entry.length;
    }

    static long ofSensor(List<byte[]> entries) {
        return OVERHEAD_BYTES_PER_SENSOR
                + entries.stream().mapToLong(StateSize::ofEntry).sum();
    }

    /**
     * Finds out whether state is on the heap, which Flink does not tell a function. Only the heap back end returns the
     * same array object that was just stored.
     */
    @SuppressWarnings("ReferenceEquality")
    void detectBackEnd(ListView<byte[]> state, byte[] onlyEntry) throws Exception {
        if (!knowsBackEnd) {
            knowsBackEnd = true;
            isOnHeap = state.get().iterator().next() == onlyEntry;
        }
    }

    /** Adds to the total, and throws if the heap guard decides that the job must stop. */
    void add(long change) {
        bytes += change;
        if (isOnHeap) {
            account.update(bytes);
        }
    }

    @Override
    public void close() {
        account.close();
    }
}
