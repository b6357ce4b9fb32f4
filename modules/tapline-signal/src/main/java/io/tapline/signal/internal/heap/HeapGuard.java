package io.tapline.signal.internal.heap;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Watches the sensors' state on one heap, summed over all subtasks that share it. It warns while there is room, and
 * stops the job before an {@link OutOfMemoryError}, which every restart would run into again.
 *
 * <p>The state's size is an estimate, and the heap holds much else. So the estimate only says when to look, and a job
 * is stopped only if the heap is measured to be nearly full.
 */
public final class HeapGuard {
    public static final HeapGuard OF_THIS_JVM = new HeapGuard(
            Runtime.getRuntime().maxMemory(),
            LiveHeap.fullBytes(),
            Boolean.getBoolean("tapline.ignore-heap") ? OptionalLong::empty : LiveHeap::bytesIfTight);

    /** State below this share of the heap is not what fills it. */
    private static final double LEAST_STATE = 1.0 / 8;

    /** The warning comes at this share of the heap for the state, or at this share of the use that stops a job. */
    private static final double WARNING_STATE = 1.0 / 3;

    static final double WARNING_USE = 0.8;

    /** From this share of the use that stops a job, the heap is crowded. */
    private static final double CROWDED_USE = 0.85;

    /** The heap is looked at each time that the state has reached a new high by one of so many parts of it. */
    private static final int LOOKS = 64;

    /** A subtask reports far smaller changes, so that those of many subtasks cannot add up unseen. */
    private static final int REPORTS = 4096;

    /** Something else may have crowded the heap for a moment, so that finding is checked again after this time. */
    private static final Duration CROWDED_FOR = Duration.ofMinutes(1);

    private final long heapBytes;
    private final long fullBytes;
    private final Supplier<OptionalLong> usedBytesIfTight;
    private long stateBytes;
    private long nextLook;
    private long lookedAtNanos;
    private boolean hasWarned;

    /** The size of the state at which the heap was first found crowded. */
    private long crowdedFrom = Long.MAX_VALUE;

    /**
     * Watches a heap of this size.
     *
     * @param fullBytes the use at which a job whose state still grows is stopped
     * @param usedBytesIfTight gives the heap's live bytes, or nothing while there is plainly room
     */
    public HeapGuard(long heapBytes, long fullBytes, Supplier<OptionalLong> usedBytesIfTight) {
        this.heapBytes = heapBytes;
        this.fullBytes = fullBytes;
        this.usedBytesIfTight = usedBytesIfTight;
    }

    /** For a subtask whose state is on the heap. {@code withoutRestart} marks a failure as final for Flink. */
    public Account open(Consumer<String> log, UnaryOperator<RuntimeException> withoutRestart) {
        return new Account(log, withoutRestart);
    }

    private synchronized void add(long bytes, Account account) {
        stateBytes += bytes;
        if (bytes <= 0 || stateBytes < nextLook || stateBytes < LEAST_STATE * heapBytes) {
            return;
        }
        nextLook = stateBytes + heapBytes / LOOKS;
        long used = look(System.nanoTime());
        if (used >= fullBytes) {
            throw account.withoutRestart.apply(new InvalidInputException(causeOfStop(used)));
        }

        if (!hasWarned && (stateBytes >= WARNING_STATE * heapBytes || used >= WARNING_USE * fullBytes)) {
            hasWarned = true;
            account.log.accept(warning());
        }
    }

    private long look(long nowNanos) {
        long used = usedBytesIfTight.get().orElse(0);
        lookedAtNanos = nowNanos;
        crowdedFrom = used >= CROWDED_USE * fullBytes ? Math.min(crowdedFrom, stateBytes) : Long.MAX_VALUE;
        return used;
    }

    /** Whether little more state would stop the job. */
    public boolean isCrowded() {
        return isCrowdedAt(System.nanoTime());
    }

    synchronized boolean isCrowdedAt(long nowNanos) {
        if (stateBytes >= crowdedFrom && nowNanos - lookedAtNanos > CROWDED_FOR.toNanos()) {
            look(nowNanos);
        }
        return stateBytes >= crowdedFrom;
    }

    /** The next job on this heap gets looks and a warning of its own. */
    private synchronized void release(long bytes) {
        stateBytes -= bytes;
        nextLook = 0;
        crowdedFrom = Long.MAX_VALUE;
        hasWarned &= stateBytes >= LEAST_STATE * heapBytes;
    }

    private String warning() {
        return "the sensors' state has grown to about " + mebibytes(stateBytes) + ", on a heap of "
                + mebibytes(heapBytes) + ". The job will stop if the heap gets nearly full. If the state may grow on,"
                + " stop with a savepoint now, and resume with state.backend.type: rocksdb, with more heap, or with"
                + " more subtasks on more task managers";
    }

    private String causeOfStop(long used) {
        return "the sensors' state has outgrown the heap: it takes about " + mebibytes(stateBytes) + ", and "
                + mebibytes(used) + " of " + mebibytes(heapBytes)
                + " are in use, which leaves too little for checkpoints and the garbage collector. Resume from the last checkpoint with"
                + " more heap (taskmanager.memory.task.heap.size, or -Xmx in TAPLINE_OPTS for tapline run), or with"
                + " more subtasks on more task managers. state.backend.type: rocksdb keeps the state on disk, but"
                + " cannot read that checkpoint: resume first, stop with a savepoint, and switch then; or start over"
                + " with it";
    }

    private static String mebibytes(long bytes) {
        return Text.count(bytes >> 20) + " MiB";
    }

    /** One subtask's part of the state, for that subtask's thread alone. */
    public final class Account implements AutoCloseable {
        private final Consumer<String> log;
        private final UnaryOperator<RuntimeException> withoutRestart;
        private final long leastChange = heapBytes / REPORTS;
        private long reported;

        private Account(Consumer<String> log, UnaryOperator<RuntimeException> withoutRestart) {
            this.log = log;
            this.withoutRestart = withoutRestart;
        }

        /** Takes the size of the subtask's state, and throws if the job must stop. */
        public void update(long bytes) {
            long change = bytes - reported;
            if (Math.abs(change) > leastChange) {
                reported = bytes;
                add(change, this);
            }
        }

        @Override
        public void close() {
            release(reported);
            reported = 0;
        }
    }
}
