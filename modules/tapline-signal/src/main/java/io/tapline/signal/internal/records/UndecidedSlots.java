package io.tapline.signal.internal.records;

import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.order.RecordBatchCodec;
import io.tapline.signal.internal.records.WaitingRecord.Slot;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** The slots that a field's track has been given, and has neither accepted nor rejected yet. */
final class UndecidedSlots<P> {
    private final Set<Slot<P>> slots = new LinkedHashSet<>();

    void add(Slot<P> slot) {
        slots.add(slot);
    }

    void remove(Slot<P> slot) {
        slots.remove(slot);
    }

    /** Whether another field has accepted one of their records, so that all later records wait behind it. */
    boolean holdUpOthers() {
        return anyMatch(record -> record.isPlaced);
    }

    boolean anyMatch(Predicate<WaitingRecord<P>> test) {
        return !slots.isEmpty() && slots.stream().anyMatch(slot -> test.test(slot.owner));
    }

    /** Their samples, in the order of arrival. */
    RecordBatch<Slot<P>> records() {
        List<Slot<P>> inTurn = new ArrayList<>(slots);
        inTurn.sort(Comparator.comparingLong(slot -> slot.owner.turn));
        RecordBatch<Slot<P>> records = new RecordBatch<>();
        for (Slot<P> slot : inTurn) {
            records.add(slot.owner.stamp(), slot.values, 0, slot.values.length, slot);
        }
        return records;
    }

    /** A track stores just these slots, so they are collected while it is read, and need no bytes of their own. */
    RecordBatchCodec<Slot<P>> collecting(RecordBatchCodec<Slot<P>> codec) {
        return new RecordBatchCodec<>() {
            @Override
            public void write(DataOutput out, RecordBatch<Slot<P>> records) throws IOException {
                codec.write(out, records);
            }

            @Override
            public RecordBatch<Slot<P>> read(DataInput in) throws IOException {
                RecordBatch<Slot<P>> records = codec.read(in);
                for (int record = 0; record < records.size(); record++) {
                    add(Objects.requireNonNull(records.tag(record)));
                }
                return records;
            }
        };
    }
}
