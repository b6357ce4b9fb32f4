package io.tapline.signal.internal.records;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's waiting records, in the order in which they will come out. A record joins when the first of its fields
 * accepts it. Each field has sorted its own records by then, so this queue only merges their orders.
 */
final class OutputQueue<P> {
    private final ArrayDeque<WaitingRecord<P>> records = new ArrayDeque<>();
    private double maxDisorder;

    /** Makes room for the disorder that a field's rule allows. */
    void allow(double disorder) {
        maxDisorder = Math.max(maxDisorder, disorder);
    }

    void place(WaitingRecord<P> record) {
        record.isPlaced = true;
        if (records.isEmpty() || !passes(record, records.getLast())) {
            records.add(record);
            return;
        }
        ArrayDeque<WaitingRecord<P>> passed = new ArrayDeque<>();
        while (!records.isEmpty() && passes(record, records.getLast())) {
            passed.addFirst(records.removeLast());
        }
        records.add(record);
        records.addAll(passed);
    }

    /** A record that came later and is far earlier belongs to a clock that was set back, and stays behind. */
    boolean passes(WaitingRecord<P> record, WaitingRecord<P> before) {
        boolean cameFirst = record.turn < before.turn;
        if (record.stamp() >= before.stamp()) {
            return cameFirst && record.stamp() == before.stamp();
        }
        return cameFirst || TimeRules.between(record.stamp(), before.stamp()) <= maxDisorder;
    }

    @Nullable
    WaitingRecord<P> first() {
        return records.peek();
    }

    void removeFirst() {
        records.remove();
    }

    void write(DataOutput out, WaitingRecordCodec<P> codec) throws IOException {
        StateIo.writeNumber(out, records.size());
        for (WaitingRecord<P> record : records) {
            codec.writeRecord(out, record);
        }
    }

    void read(DataInput in, WaitingRecordCodec<P> codec) throws IOException {
        for (int left = StateIo.readCount(in); left > 0; left--) {
            WaitingRecord<P> record = codec.readRecord(in);
            record.isPlaced = true;
            records.add(record);
        }
    }
}
