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

    /** What the heap back end takes for a sensor's key, entry, list and timer. */
    private static final int BYTES_AROUND_A_SENSOR = 400;

    /** An array's header, and its place in the list. */
    private static final int BYTES_AROUND_A_LINE = 24;

    private final HeapGuard.Account account;
    private boolean knowsBackEnd;
    private boolean isOnHeap;
    private long bytes;

    StateSize(HeapGuard guard) {
        account = guard.open(warning -> LOG.warn("{}", warning), SuppressRestartsException::new);
    }

    static long ofLine(byte[] line) {
        return BYTES_AROUND_A_LINE + (long) line.length;
    }

    static long ofSensor(List<byte[]> lines) {
        return BYTES_AROUND_A_SENSOR
                + lines.stream().mapToLong(StateSize::ofLine).sum();
    }

    /** A function is not told its back end. But only the heap's gives back the very array that was just stored. */
    @SuppressWarnings("ReferenceEquality")
    void noteBackEnd(ListView<byte[]> state, byte[] onlyLine) throws Exception {
        if (!knowsBackEnd) {
            knowsBackEnd = true;
            isOnHeap = state.get().iterator().next() == onlyLine;
        }
    }

    /** Throws if the job must stop. */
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
