package io.tapline.signal.internal;

import io.tapline.signal.RejectReason;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.order.RecordBatchCodec;
import io.tapline.signal.internal.order.Sequencer;
import io.tapline.signal.internal.order.StampFault;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StateLayout;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One sensor from the arrival of its records to its filtered output. A {@link Sequencer} puts the records in order, and
 * hands their values to a {@link SignalPath}. A recording's rows have several columns, which share their order and have
 * one path each. Samples, whole records and rows all enter through this class.
 *
 * @param <T> what a record carries along, such as its origin
 */
public final class Track<T> {
    private static final int FIXED_HEAP_BYTES = 600;

    /** Learns what becomes of each sample, except for the outputs, which go to the paths' last steps. */
    public interface Listener<T> {
        /** The record's samples from {@code first} on are next in order, after {@code missing} that never came. */
        default void accepted(RecordBatch<T> records, int record, int first, long missing) {}

        /** A sample is rejected for its timestamp, or in a track of one column for its value. */
        void rejected(RecordBatch<T> records, int record, int index, RejectReason reason, String detail);

        void warn(String warning);
    }

    /** The columns of a recording. Their values are in the records' tags, and the records hold only a digest of them. */
    public interface Columns<T> {
        double[] values(T tag, int column);

        void invalid(T tag, int index, int column, long stamp, String detail);
    }

    private final String name;
    private final Rule rule;
    private final SensorHealth health;
    private final Listener<T> listener;
    private final Sequencer.Output<T> ordered;
    private Sequencer<T> sequencer;

    /** The first column's. It is kept apart so that the usual sensor, which has no others, needs no array. */
    private final SignalPath path;

    private final List<SignalPath> otherPaths;

    /** A track of one column. */
    public Track(String name, Rule rule, SensorHealth health, SignalPath path, Listener<T> listener) {
        this(name, rule, health, List.of(path), listener, null);
    }

    /** The rows are put in order by {@code rule}. */
    public Track(
            String name,
            Rule rule,
            SensorHealth health,
            List<SignalPath> paths,
            Listener<T> listener,
            @Nullable Columns<T> columns) {
        this.name = name;
        this.rule = rule;
        this.health = health;
        this.listener = listener;
        path = paths.get(0);
        otherPaths = List.copyOf(paths.subList(1, paths.size()));
        ordered = columns == null ? new ToPath() : new ToColumns(columns);
        sequencer = Sequencer.of(rule.time(), health, ordered);
    }

    /** The rule that can read stored state: {@code now} itself if the layout is its own, or else one to finish with. */
    public static Rule ruleToRead(StateLayout stored, @Nullable Rule now) {
        return (now == null ? Rule.identity() : now).withLayout(stored);
    }

    /** See {@link io.tapline.signal.internal.steps.Step#expect}. Only a track of one column may be told so. */
    public void expect(int samples) {
        path.expect(samples);
    }

    /** Takes the records, which it may change but does not keep. */
    public void add(RecordBatch<T> records) {
        health.received(records.samples());
        if (rule.options().blockTime() == StreamOptions.BlockTime.LAST) {
            records.stampFirstSamples(rule.time().period());
        }
        sequencer.add(records);
    }

    /** Emits all that can be computed. */
    public void flush() {
        path.flush();
        for (int i = 0; i < otherPaths.size(); i++) {
            otherPaths.get(i).flush();
        }
        health.checkAndWarn(name, false, listener::warn);
    }

    /** Emits all that still waits. Any later sample starts a new segment. */
    public void finish() {
        sequencer.finish();
        endSegments();
        health.checkAndWarn(name, true, listener::warn);
    }

    /** See {@link io.tapline.signal.internal.steps.SilenceWatcher#restored}. */
    void restored(long latestStamp) {
        path.watchers().forEach(watcher -> watcher.restored(latestStamp));
    }

    /** Tells the stages that watch for silence. They must first hear of the records that still wait to be sorted. */
    public void listened(Duration silence) {
        if (!path.watchers().isEmpty()) {
            releaseHeld();
            flush();
            path.watchers().forEach(watcher -> watcher.listened(silence));
        }
    }

    /** Ends each column's segment, and emits its tail. */
    void endSegments() {
        path.finish();
        otherPaths.forEach(SignalPath::finish);
    }

    /** Ends the wait of the records that are held to be sorted. The segment goes on. */
    public void releaseHeld() {
        sequencer.releaseAll();
    }

    /** Also decides on the records that have stepped back, without waiting for more. The segment may go on. */
    public void decideAll() {
        sequencer.finish();
    }

    /**
     * Starts a new segment, for a caller that knows from elsewhere that the clock was set back.
     *
     * @param undecided all records that it has been given, and has neither accepted nor rejected
     */
    public void restartWith(RecordBatch<T> undecided) {
        sequencer = Sequencer.of(rule.time(), health, ordered);
        sequencer.add(undecided);
    }

    /** The earliest timestamp that waits to be sorted; {@link Long#MAX_VALUE} if none does. */
    public long earliestHeld() {
        return sequencer.earliestHeld();
    }

    /** The earliest timestamp that the first column may yet emit for input so far; {@link Long#MAX_VALUE} for none. */
    public long earliestWaiting() {
        long held = earliestHeld();
        return Math.min(held == Long.MAX_VALUE ? held : held - rule.leadNanos(), path.earliestWaiting());
    }

    /** The latest timestamp that the sensor has sent. */
    public long latestStamp() {
        return sequencer.latestStamp();
    }

    /** Samples that have come in, and are neither emitted nor rejected yet. */
    public int waitingSamples() {
        return sequencer.waitingSamples() + path.waitingSamples();
    }

    /** An estimate of the heap that this takes. */
    public long heapBytes() {
        return FIXED_HEAP_BYTES + 2L * name.length() + sequencer.heapBytes() + path.heapBytes();
    }

    /** Stores a track of one column. A recording's is never stored. */
    public void write(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        rule.layout().write(out);
        sequencer.write(out, codec);
        path.write(out);
        health.write(out);
    }

    /** Reads what follows the {@link StateLayout}, which must be this rule's. */
    public void read(DataInput in, int format, RecordBatchCodec<T> codec) throws IOException {
        sequencer.read(in, format, codec);
        path.read(in, format);
        health.read(in, format);
    }

    /** Hands the records' own values to the one path. */
    private final class ToPath implements Sequencer.Output<T> {
        @Override
        public void accept(RecordBatch<T> records, int record, int first, long missing) {
            listener.accepted(records, record, first, missing);
            path.skip(missing, rule.time().stamp(records.time(record), first));
            int count = records.count(record);
            for (int index = first; index < count; index++) {
                index = path.add(records.time(record), records.values(), records.start(record), index, count);
                if (index < count) {
                    health.rejected(RejectReason.INVALID_VALUE);
                    String detail = SignalPath.faultOf(records.value(record, index));
                    listener.rejected(records, record, index, RejectReason.INVALID_VALUE, detail);
                }
            }
        }

        @Override
        public void acceptSteady(RecordBatch<T> records, int from, int to) {
            int start = records.start(from);
            int valid = path.firstInvalid(records.values(), start, start + to - from) - start;
            for (int record = from; record < from + valid; record++) {
                listener.accepted(records, record, 0, 0);
            }
            path.addSteady(records, from, valid);
            Sequencer.Output.super.acceptSteady(records, from + valid, to);
        }

        @Override
        public void reject(RecordBatch<T> records, int record, int index, StampFault fault) {
            health.rejected(fault.reason);
            listener.rejected(records, record, index, fault.reason, fault.detail);
        }
    }

    /** Hands each column's values to its path. */
    private final class ToColumns implements Sequencer.Output<T> {
        private final Columns<T> columns;

        ToColumns(Columns<T> columns) {
            this.columns = columns;
        }

        @Override
        public void accept(RecordBatch<T> records, int record, int first, long missing) {
            listener.accepted(records, record, first, missing);
            T tag = Objects.requireNonNull(records.tag(record));
            long time = records.time(record);
            for (int column = 0; column <= otherPaths.size(); column++) {
                SignalPath own = column == 0 ? path : otherPaths.get(column - 1);
                double[] values = columns.values(tag, column);
                own.skip(missing, rule.time().stamp(time, first));
                for (int index = first; index < values.length; index++) {
                    index = own.add(time, values, 0, index, values.length);
                    if (index < values.length) {
                        health.rejected(RejectReason.INVALID_VALUE);
                        long stamp = rule.time().stamp(time, index);
                        columns.invalid(tag, index, column, stamp, SignalPath.faultOf(values[index]));
                    }
                }
            }
        }

        @Override
        public void reject(RecordBatch<T> records, int record, int index, StampFault fault) {
            for (int column = 0; column <= otherPaths.size(); column++) {
                health.rejected(fault.reason);
            }
            listener.rejected(records, record, index, fault.reason, fault.detail);
        }
    }
}
