package io.tapline.pipeline.file;

import io.tapline.pipeline.BlockCutter;
import io.tapline.signal.Reading;
import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.core.fs.RecoverableWriter.CommitRecoverable;

/**
 * Sorts readings into the folders of their partitions, in bounded memory. Only one partition has an open file. Readings
 * for the others wait, so that sensors at different points of a backlog do not start a new file with each turn.
 */
final class PartitionedWriter<T> implements CommittingSinkWriter<T, CommitRecoverable> {
    private static final long MOST_WAITING_BYTES = 32 << 20;
    private static final int BYTES_PER_READING = 64;
    private static final long NONE = Long.MIN_VALUE;

    private final PartWriter<T> parts;
    private final Partitioning partitioning;
    private final Map<Long, List<T>> waiting = new HashMap<>();
    private long waitingBytes;
    private long openPartition = NONE;

    PartitionedWriter(PartWriter<T> parts, Partitioning partitioning) {
        this.parts = parts;
        this.partitioning = partitioning;
    }

    @Override
    @SuppressWarnings("unchecked") // A part of a block is a block.
    public void write(T record, Context context) throws IOException {
        if (!(record instanceof SampleBlock block)) {
            add(record, partitioning.numberOf(((Reading) record).timeNanos()), 0);
            return;
        }
        for (int from = 0, to = 0; from < block.values().length; from = to) {
            long partition = partitioning.numberOf(BlockCutter.stamp(block, from));
            while (to < block.values().length && partitioning.numberOf(BlockCutter.stamp(block, to)) == partition) {
                to++;
            }
            // The copy is needed even of a whole block, since the filter may use its array again.
            add((T) BlockCutter.part(block, from, to), partition, to - from);
        }
    }

    @Override
    public void flush(boolean endOfInput) {}

    @Override
    public Collection<CommitRecoverable> prepareCommit() throws IOException {
        writeWaiting();
        openPartition = NONE;
        return parts.prepareCommit();
    }

    @Override
    public void close() {
        parts.close();
    }

    private void add(T record, long partition, int blockLength) throws IOException {
        if (openPartition == NONE) {
            open(partition);
        }
        if (partition == openPartition) {
            parts.add(record);
            return;
        }
        waiting.computeIfAbsent(partition, key -> new ArrayList<>()).add(record);
        waitingBytes += BYTES_PER_READING + (long) Double.BYTES * blockLength;
        if (waitingBytes > MOST_WAITING_BYTES) {
            writeWaiting();
        }
    }

    /** The latest partition comes last and stays open, since a backlog goes on from there. */
    private void writeWaiting() throws IOException {
        for (Map.Entry<Long, List<T>> partition : new TreeMap<>(waiting).entrySet()) {
            open(partition.getKey());
            for (T record : partition.getValue()) {
                parts.add(record);
            }
        }
        waiting.clear();
        waitingBytes = 0;
    }

    private void open(long partition) throws IOException {
        parts.moveTo(partitioning.folder(partition));
        openPartition = partition;
    }
}
