package io.tapline.signal.internal.records;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.order.RecordBatchCodec;
import io.tapline.signal.internal.records.WaitingRecord.Slot;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/**
 * Writes or reads one sensor's waiting records. The output queue and any number of fields refer to a record, so it is
 * written in full at its first mention, and by number after that. Payloads stay apart, in the order of those numbers.
 */
final class WaitingRecordCodec<P> implements RecordBatchCodec<Slot<P>> {
    private final List<P> payloads;
    private final IdentityHashMap<WaitingRecord<P>, Integer> numbers = new IdentityHashMap<>();
    private final List<WaitingRecord<P>> known = new ArrayList<>();
    private final RecordEntryCodec entries = new RecordEntryCodec();

    /** Writing adds to {@code payloads}, and reading takes from them. */
    WaitingRecordCodec(List<P> payloads) {
        this.payloads = payloads;
    }

    @Override
    public void write(DataOutput out, RecordBatch<Slot<P>> held) throws IOException {
        StateIo.writeNumber(out, held.size());
        for (int record = 0; record < held.size(); record++) {
            Slot<P> slot = Objects.requireNonNull(held.tag(record));
            writeSlot(out, slot);
            StateIo.writeNumber(out, held.time(record) - slot.owner.stamp());
        }
    }

    @Override
    public RecordBatch<Slot<P>> read(DataInput in) throws IOException {
        RecordBatch<Slot<P>> held = new RecordBatch<>();
        for (int left = StateIo.readCount(in); left > 0; left--) {
            Slot<P> slot = readSlot(in);
            held.add(slot.owner.stamp() + StateIo.readNumber(in), slot.values, 0, slot.values.length, slot);
        }
        return held;
    }

    void writeSlot(DataOutput out, Slot<P> slot) throws IOException {
        writeRecord(out, slot.owner);
        StateIo.writeNumber(out, slot.field);
    }

    Slot<P> readSlot(DataInput in) throws IOException {
        return readRecord(in).slots.get(StateIo.readCount(in));
    }

    void writeRecord(DataOutput out, WaitingRecord<P> record) throws IOException {
        Integer number = numbers.putIfAbsent(record, numbers.size());
        StateIo.writeNumber(out, number == null ? -1 : number);
        if (number != null) {
            return;
        }
        RecordEntry<P> entry = record.entry;
        payloads.add(entry.payload());
        StateIo.writeNumber(out, record.turn);
        StateIo.writeNumber(out, entry.bytes());
        entries.write(out, entry.timeNanos(), entry.fields(), entry.values(), entry.origin());
        for (Slot<P> slot : record.slots) {
            StateIo.writeNumber(out, slot.due);
            StateIo.writeNumber(out, slot.next);
        }
    }

    WaitingRecord<P> readRecord(DataInput in) throws IOException {
        int number = StateIo.readCount(in);
        if (number >= 0) {
            return known.get(number);
        }
        long turn = StateIo.readNumber(in);
        int bytes = StateIo.readCount(in);
        WaitingRecord<P> record = new WaitingRecord<>(entries.read(in, payloads.get(known.size()), bytes), turn);
        for (Slot<P> slot : record.slots) {
            slot.expect(StateIo.readCount(in));
            slot.next = StateIo.readCount(in);
        }
        known.add(record);
        return record;
    }
}
