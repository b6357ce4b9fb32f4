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
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One named series from its arrival on: its order, and the {@link SignalPath} behind that.
 *
 * @param <T> what a record carries along
 */
public final class Track<T> {
    private static final int FIXED_HEAP_BYTES = 600;

    /** Learns what becomes of each sample, but for the outputs, which go to the last step. */
    public interface Listener<T> {
        /** The record has found its place, for all its samples that have not been rejected so far. */
        default void accepted(RecordBatch<T> records, int record) {}

        void rejected(RecordBatch<T> records, int record, int index, RejectReason reason, String detail);

        void warn(String warning);
    }

    private final String name;
    private final Rule rule;
    private final SensorHealth health;
    private final Listener<T> listener;
    private final Sequencer<T> sequencer;
    private final SignalPath signal;

    public Track(String name, Rule rule, SensorHealth health, Step output, Listener<T> listener) {
        this.name = name;
        this.rule = rule;
        this.health = health;
        this.listener = listener;
        signal = new SignalPath(rule, health, output);
        sequencer = Sequencer.of(rule.time(), health, new InOrder());
    }

    /** The rule that reads state of this shape: {@code now} itself if it can carry on, or else one to finish with. */
    public static Rule ruleToRead(StateLayout stored, @Nullable Rule now) {
        return (now == null ? Rule.identity() : now).reshaped(stored);
    }

    /** See {@link SignalPath#expect}. */
    public void expect(int samples) {
        signal.expect(samples);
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
        signal.flush();
        health.judge(name, false, listener::warn);
    }

    /** Emits all that still waits. Any later sample starts a new segment. */
    public void finish() {
        sequencer.finish();
        signal.finish();
        health.judge(name, true, listener::warn);
    }

    /** The earliest stamp that waits to be sorted; {@link Long#MAX_VALUE} if none does. */
    public long earliestHeld() {
        return sequencer.earliestHeld();
    }

    /** The earliest stamp that may yet be emitted for input so far; {@link Long#MAX_VALUE} if there is none. */
    public long earliestWaiting() {
        long held = earliestHeld();
        return Math.min(held == Long.MAX_VALUE ? held : held - rule.leadNanos(), signal.earliestWaiting());
    }

    /** How far the series' clock has come. */
    public long latestStamp() {
        return sequencer.latestStamp();
    }

    /** Samples that have come in, and are neither emitted nor rejected yet. */
    public int waitingSamples() {
        return sequencer.waitingSamples() + signal.waitingSamples();
    }

    /** An estimate of the heap that this takes. */
    public long heapBytes() {
        return FIXED_HEAP_BYTES + 2L * name.length() + sequencer.heapBytes() + signal.heapBytes();
    }

    public void write(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        rule.shape().write(out);
        sequencer.write(out, codec);
        signal.write(out);
        health.write(out);
    }

    /** Reads what follows the {@link StateLayout}, which must be this rule's. */
    public void read(DataInput in, int format, RecordBatchCodec<T> codec) throws IOException {
        sequencer.read(in, format, codec);
        signal.read(in, format);
        health.read(in, format);
    }

    private final class InOrder implements Sequencer.Output<T> {
        @Override
        public void accept(RecordBatch<T> records, int record, int first, long missing) {
            listener.accepted(records, record);
            signal.skip(missing, rule.time().stamp(records.time(record), first));
            int count = records.count(record);
            for (int index = first; index < count; index++) {
                index = signal.add(records.time(record), records.values(), records.start(record), index, count);
                if (index < count) {
                    String detail = SignalPath.faultOf(records.value(record, index));
                    reject(records, record, index, RejectReason.INVALID_VALUE, detail);
                }
            }
        }

        @Override
        public void acceptSteady(RecordBatch<T> records, int from, int to) {
            int start = records.start(from);
            int valid = signal.firstInvalid(records.values(), start, start + to - from) - start;
            for (int record = from; record < from + valid; record++) {
                listener.accepted(records, record);
            }
            signal.addValid(records.time(from), 0, records.values(), start, valid);
            Sequencer.Output.super.acceptSteady(records, from + valid, to);
        }

        @Override
        public void reject(RecordBatch<T> records, int record, int index, StampFault fault) {
            reject(records, record, index, fault.reason, fault.detail);
        }

        private void reject(RecordBatch<T> records, int record, int index, RejectReason reason, String detail) {
            health.rejected(reason);
            listener.rejected(records, record, index, reason, detail);
        }
    }
}
