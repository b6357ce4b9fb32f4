package io.tapline.signal.internal.order;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A batch of one sensor's records, each a single sample or a block. They are stored in parallel arrays, so that a
 * record costs no object.
 *
 * @param <T> what a record carries along, such as its origin
 */
public final class RecordBatch<T> {
    private static final int BYTES_PER_TAG = 40;

    /** Writing to new memory costs as much as a short filter, so {@link #read} uses a recycled array again. */
    private static final ThreadLocal<double @Nullable []> SPARE = new ThreadLocal<>();

    private static final RecordBatch<?> EMPTY = new RecordBatch<>();

    private int size;
    private long[] times;

    /** Record i has the values from {@code starts[i]} up to {@code starts[i + 1]}. */
    private int[] starts;

    private double[] values;

    /** It is only as long as the last record with a tag requires. */
    private final List<@Nullable T> tags = new ArrayList<>();

    public RecordBatch() {
        this(0, new double[0]);
    }

    private RecordBatch(int capacity, double[] values) {
        this.times = new long[capacity];
        this.starts = new int[capacity + 1];
        this.values = values;
    }

    /** A shared batch with no records, which saves each sensor of a fleet its own. Nothing may be added to it. */
    @SuppressWarnings("unchecked") // It holds no tag.
    static <T> RecordBatch<T> empty() {
        return (RecordBatch<T>) EMPTY;
    }

    /** One block, whose array is shared. */
    public static <T> RecordBatch<T> of(long time, double[] values, @Nullable T tag) {
        RecordBatch<T> records = new RecordBatch<>(1, values);
        records.close(time, values.length, tag);
        return records;
    }

    public void add(long time, double value, @Nullable T tag) {
        int at = reserve(1);
        values[at] = value;
        close(time, at + 1, tag);
    }

    public void add(long time, double[] block, int from, int count, @Nullable T tag) {
        int at = reserve(count);
        System.arraycopy(block, from, values, at, count);
        close(time, at + count, tag);
    }

    public void add(RecordBatch<T> source, int record) {
        if (source.count(record) == 1) {
            add(source.time(record), source.value(record, 0), source.tag(record));
        } else {
            add(source.time(record), source.values, source.start(record), source.count(record), source.tag(record));
        }
    }

    /** Adds a record of {@code source} before the one at {@code at}. */
    public void insert(int at, RecordBatch<T> source, int record) {
        int later = size - at;
        add(source, record);
        if (later == 0) {
            return;
        }
        int count = source.count(record);
        System.arraycopy(values, starts[at], values, starts[at] + count, starts[size - 1] - starts[at]);
        System.arraycopy(source.values, source.start(record), values, starts[at], count);
        System.arraycopy(times, at, times, at + 1, later);
        times[at] = source.time(record);
        for (int i = size - 1; i > at; i--) {
            starts[i] = starts[i - 1] + count;
        }
        if (tags.size() > at) {
            tags.add(at, tags.size() == size ? tags.remove(size - 1) : null);
        }
    }

    /** A copy of the records from {@code from} up to {@code to}. */
    public RecordBatch<T> slice(int from, int to) {
        RecordBatch<T> slice = new RecordBatch<>(to - from, new double[starts[to] - starts[from]]);
        for (int record = from; record < to; record++) {
            slice.add(this, record);
        }
        return slice;
    }

    /** Drops all records but the first {@code kept}. */
    public void truncate(int kept) {
        size = kept;
        tags.subList(Math.min(kept, tags.size()), tags.size()).clear();
    }

    /** For {@code block-time: last}: moves each record's timestamp from its last sample to its first. */
    public void stampFirstSamples(double period) {
        for (int record = 0; record < size; record++) {
            long first = times[record] - Math.round((count(record) - 1) * period);
            times[record] = first > times[record] ? Long.MIN_VALUE : first;
        }
    }

    /** Empties this for reuse, and keeps its arrays. */
    public void clear() {
        size = 0;
        tags.clear();
    }

    /** Gives the values' array to this thread's next {@link #read}. Nothing may use these records afterwards. */
    public void recycle() {
        SPARE.set(values);
    }

    private int reserve(int count) {
        if (size == times.length) {
            times = Arrays.copyOf(times, size + size / 2 + 1);
            starts = Arrays.copyOf(starts, times.length + 1);
        }
        int at = starts[size];
        if (at + count > values.length) {
            values = Arrays.copyOf(values, at + Math.max(count, at / 2));
        }
        return at;
    }

    private void close(long time, int end, @Nullable T tag) {
        if (tag != null) {
            while (tags.size() < size) {
                tags.add(null);
            }
            tags.add(tag);
        }
        times[size] = time;
        starts[++size] = end;
    }

    /**
     * The index after the last of the single samples that follow {@code previous}, and each other, by exactly {@code
     * step}.
     */
    int endOfSteady(int from, int to, long previous, long step) {
        int end = from;
        for (long last = previous; end < to && times[end] > last && times[end] - last == step && count(end) == 1; ) {
            last = times[end++];
        }
        return end;
    }

    public int size() {
        return size;
    }

    public int samples() {
        return starts[size];
    }

    /** The stamp of the record's first sample. */
    public long time(int record) {
        return times[record];
    }

    public int count(int record) {
        return starts[record + 1] - starts[record];
    }

    public double value(int record, int index) {
        return values[starts[record] + index];
    }

    public @Nullable T tag(int record) {
        return record < tags.size() ? tags.get(record) : null;
    }

    /** Where in {@link #values} the record begins. */
    public int start(int record) {
        return starts[record];
    }

    /** Each record's {@link #time}, by its index. */
    public long[] times() {
        return times;
    }

    public double[] values() {
        return values;
    }

    /** An estimate of the heap that this takes. */
    public long heapBytes() {
        return 128 + 12L * times.length + 8L * values.length + (long) BYTES_PER_TAG * tags.size();
    }

    /** Each stamp is written as the change in its step, which for a steady clock is one byte. */
    public static void write(DataOutput out, RecordBatch<Origin> records) throws IOException {
        StateIo.writeNumber(out, records.size);
        StateIo.writeDoubles(out, records.values, 0, records.samples());
        boolean hasBlocks = records.samples() > records.size;
        boolean hasOrigins = !records.tags.isEmpty();
        out.writeBoolean(hasOrigins);
        long previous = 0;
        long step = 0;
        for (int i = 0; i < records.size; i++) {
            StateIo.writeNumber(out, records.times[i] - previous - step);
            step = i == 0 ? 0 : records.times[i] - previous;
            previous = records.times[i];
            if (hasBlocks) {
                StateIo.writeNumber(out, records.count(i));
            }
            if (hasOrigins) {
                StateIo.writeOrigin(out, records.tag(i), i == 0 ? null : records.tag(i - 1));
            }
        }
    }

    public static RecordBatch<Origin> read(DataInput in) throws IOException {
        int size = StateIo.readCount(in);
        double[] spare = SPARE.get();
        RecordBatch<Origin> records = new RecordBatch<>(size, StateIo.readDoubles(in, spare));
        if (records.values == spare) {
            SPARE.set(null);
        }
        boolean hasBlocks = records.values.length > size;
        boolean hasOrigins = in.readBoolean();
        long previous = 0;
        long step = 0;
        Origin origin = null;
        for (int i = 0; i < size; i++) {
            long time = previous + step + StateIo.readNumber(in);
            step = i == 0 ? 0 : time - previous;
            previous = time;
            int count = hasBlocks ? StateIo.readCount(in) : 1;
            origin = hasOrigins ? StateIo.readOrigin(in, origin) : null;
            records.close(time, records.samples() + count, origin);
        }
        return records;
    }
}
