package io.tapline.signal.internal.output;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;

/**
 * One result's samples that wait for the rest of their rows. A window's figure is stamped with the window's start, so
 * other results may wait for a whole recording. Only the first and the last block therefore stay in memory.
 */
final class SampleQueue {
    private static final int SAMPLE_BYTES = Long.BYTES + Double.BYTES;
    private static final int FIRST_BYTES = 16 * SAMPLE_BYTES;

    private final BlockFile file;
    private final ArrayDeque<Long> stored = new ArrayDeque<>();
    private ByteBuffer head = ByteBuffer.allocate(0);
    private ByteBuffer tail = ByteBuffer.allocate(FIRST_BYTES);

    SampleQueue(BlockFile file) {
        this.file = file;
    }

    void add(long stamp, double value) {
        if (tail.position() == BlockFile.BLOCK_BYTES) {
            stored.add(file.store(tail.flip()));
            tail.clear();
        } else if (!tail.hasRemaining()) {
            tail = ByteBuffer.allocate(2 * tail.capacity()).put(tail.flip());
        }
        tail.putLong(stamp).putDouble(value);
    }

    boolean isEmpty() {
        return !head.hasRemaining() && stored.isEmpty() && tail.position() == 0;
    }

    /** The queue must not be empty. */
    long firstStamp() {
        if (!head.hasRemaining() && stored.isEmpty()) {
            head = tail.flip();
            tail = ByteBuffer.allocate(FIRST_BYTES);
        } else if (!head.hasRemaining()) {
            head = file.take(stored.remove());
        }
        return head.getLong(head.position());
    }

    /** Removes the first sample and returns its value, if it has this stamp. Otherwise it returns NaN. */
    double takeAt(long stamp) {
        if (isEmpty() || firstStamp() != stamp) {
            return Double.NaN;
        }
        return head.position(head.position() + Long.BYTES).getDouble();
    }
}
