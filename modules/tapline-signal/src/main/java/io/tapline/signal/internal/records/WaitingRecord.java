package io.tapline.signal.internal.records;

import java.util.ArrayList;
import java.util.List;

/** One of the user's records while it waits for its filtered values. */
final class WaitingRecord<P> {
    /** One field of the record. */
    static final class Slot<P> {
        final WaitingRecord<P> owner;
        final int field;
        final double[] values;

        /** How many samples are neither filtered nor rejected yet. */
        int due;

        /** The next output belongs to the first sample from here on that has not been rejected. */
        int next;

        private Slot(WaitingRecord<P> owner, int field) {
            this.owner = owner;
            this.field = field;
            values = owner.entry.values()[field];
        }

        void expect(int samples) {
            due += samples;
            owner.due += samples;
        }

        void answer(double output) {
            while (Double.isNaN(values[next])) {
                next++;
            }
            values[next++] = output;
            expect(-1);
        }

        void reject(int index) {
            values[index] = Double.NaN;
            expect(-1);
        }
    }

    final RecordEntry<P> entry;

    /** Its number in the order of arrival. */
    final long turn;

    final List<Slot<P>> slots;
    final long bytes;

    /** How many samples of all its fields are neither filtered nor rejected yet. */
    int due;

    /** Whether it stands in the {@link OutputQueue}. */
    boolean isPlaced;

    WaitingRecord(RecordEntry<P> entry, long turn) {
        this.entry = entry;
        this.turn = turn;
        bytes = entry.heapBytes();
        slots = entry.fields().length == 1 ? List.of(new Slot<>(this, 0)) : newSlots();
    }

    private List<Slot<P>> newSlots() {
        List<Slot<P>> all = new ArrayList<>(entry.fields().length);
        for (int field = 0; field < entry.fields().length; field++) {
            all.add(new Slot<>(this, field));
        }
        return all;
    }

    long stamp() {
        return entry.timeNanos();
    }
}
