package io.tapline.signal.internal.order;

import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The records that wait to be sorted. Those that arrive in order stay together, so most waits sort nothing. */
public final class HeldRecords<T> {
    public static final int MOST_RECORDS = 1 << 16;
    static final int MOST_SAMPLES = 1 << 20;

    /**
     * Records of which each follows the one before.
     *
     * @param arrival the first one's place in the order of arrival
     * @param passed how many samples had been accepted or held when it arrived
     */
    record Run<T>(RecordBatch<T> records, long arrival, long passed) {
        long start() {
            return records.time(0);
        }
    }

    private static final Comparator<Run<?>> EARLIEST_FIRST =
            Comparator.<Run<?>>comparingLong(Run::start).thenComparingLong(Run::arrival);

    /** Null while none waits, as in most sensors of a fleet. */
    private @Nullable PriorityQueue<Run<T>> runs;

    /** The run that ends with the latest arrival, and that the next record may extend. */
    private @Nullable RecordBatch<T> open;

    private int records;
    private int samples;
    private long heapBytes;

    static boolean exceedsLimits(int records, int samples) {
        return records > MOST_RECORDS || (samples > MOST_SAMPLES && records > 1);
    }

    /** Adds to the open run, or starts one. */
    void add(RecordBatch<T> source, int record, long arrival, long passed) {
        RecordBatch<T> run = open;
        if (run == null) {
            open = new RecordBatch<>();
            open.add(source, record);
            add(new Run<>(open, arrival, passed));
        } else {
            count(run, -1);
            run.add(source, record);
            count(run, 1);
        }
    }

    private void add(Run<T> run) {
        if (runs == null) {
            runs = new PriorityQueue<>(1, EARLIEST_FIRST);
        }
        runs.add(run);
        count(run.records(), 1);
    }

    private void count(RecordBatch<T> run, int sign) {
        records += sign * run.size();
        samples += sign * run.samples();
        heapBytes += sign * run.heapBytes();
    }

    boolean hasOpenRun() {
        return open != null;
    }

    void closeRun() {
        open = null;
    }

    /** The run with the earliest stamp. */
    @Nullable
    Run<T> first() {
        return runs == null ? null : runs.peek();
    }

    void removeFirst() {
        RecordBatch<T> run = Objects.requireNonNull(runs).remove().records();
        if (runs.isEmpty()) {
            runs = null;
        }
        count(run, -1);
        if (run == open) {
            open = null;
        }
    }

    boolean isFull() {
        return exceedsLimits(records, samples);
    }

    int records() {
        return records;
    }

    int samples() {
        return samples;
    }

    long heapBytes() {
        return heapBytes;
    }

    void write(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        Collection<Run<T>> all = runs == null ? List.of() : runs;
        StateIo.writeNumber(out, all.size());
        for (Run<T> run : all) {
            codec.write(out, run.records());
            StateIo.writeNumber(out, run.arrival());
            StateIo.writeNumber(out, run.passed());
            out.writeBoolean(run.records() == open);
        }
    }

    void read(DataInput in, RecordBatchCodec<T> codec) throws IOException {
        for (int left = StateIo.readCount(in); left > 0; left--) {
            Run<T> run = new Run<>(codec.read(in), StateIo.readNumber(in), StateIo.readNumber(in));
            add(run);
            if (in.readBoolean()) {
                open = run.records();
            }
        }
    }
}
