package io.tapline.signal.internal.order;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.Fingerprints.Likeness;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts one sensor's records in order. Its two kinds sort by stamps alone, and leave to this class the records that step
 * far back: it keeps them as {@link RewoundRecords}, and then rejects them or starts all anew with them.
 */
public abstract class Sequencer<T> {
    /** More missing samples than are ever filled. */
    public static final long NEW_SEGMENT = Integer.MAX_VALUE;

    /** Takes each sample once: in order, or with its fault. */
    public interface Output<T> {
        /** The record's samples from {@code first} on, which come after {@code missing} others. */
        void accept(RecordBatch<T> records, int record, int first, long missing);

        /** Single samples, from one record up to another, each exactly one period after the one before it. */
        default void acceptSteady(RecordBatch<T> records, int from, int to) {
            for (int record = from; record < to; record++) {
                accept(records, record, 0, 0);
            }
        }

        void reject(RecordBatch<T> records, int record, int index, StampFault fault);
    }

    final TimeRules rules;
    final SensorHealth health;
    private final Output<T> output;
    private final Fingerprints past;
    private @Nullable RewoundRecords<T> suspects;

    /** One record far from all others, which is too little to settle the suspects' case. */
    private @Nullable RecordBatch<T> interruption;

    Sequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        this.rules = rules;
        this.health = health;
        this.output = output;
        past = new Fingerprints(rules);
    }

    public static <T> Sequencer<T> of(TimeRules rules, SensorHealth health, Output<T> output) {
        return rules.isEven()
                ? new EvenSequencer<>(rules, health, output)
                : new UnevenSequencer<>(rules, health, output);
    }

    public final void add(RecordBatch<T> records) {
        for (int record = 0; record < records.size(); record = takeSteady(records, record + 1)) {
            health.arrived(records.time(record), lastStamp(records, record));
            take(records, record);
        }
    }

    /** Waits no longer for anything. */
    public final void finish() {
        while (suspects != null) {
            settle(suspects.areReset());
        }
        releaseAll();
    }

    /** The earliest stamp that is held; {@link Long#MAX_VALUE} if none is. */
    public abstract long earliestHeld();

    /** How far the sensor's clock has come. */
    public abstract long latestStamp();

    abstract void arrive(RecordBatch<T> records, int record);

    /**
     * A short cut, with the same result as one record after the other: takes those from {@code from} on that need no
     * thought, and gives the first that does.
     */
    int takeSteady(RecordBatch<T> records, int from) {
        return from;
    }

    abstract void releaseAll();

    abstract void forgetPast();

    /** Why there is no place for a sample that is behind. */
    abstract StampFault faultOf(long stamp);

    private void take(RecordBatch<T> records, int record) {
        long time = records.time(record);
        if (suspects == null || !suspects.carriedOn) {
            arrive(records, record);
        } else if (!suspects.isAfterPast(records, record) && !suspects.areLeftBy(time)) {
            if (interruption != null) {
                rejectAll(interruption, 0, interruption.time(0) > time ? StampFault.FAR_AHEAD : StampFault.FAR_BEHIND);
                interruption = null;
            }
            suspect(records, record);
        } else if (interruption == null && !past.isNearLast(time) && suspects.likeness() == Likeness.UNKNOWN) {
            interruption = records.slice(record, record + 1);
        } else {
            settle(suspects.areResetBefore(records, record));
            take(records, record);
        }
    }

    final void suspect(RecordBatch<T> records, int record) {
        if (suspects != null && suspects.areLeftBy(records.time(record))) {
            dismissSuspects();
        }
        RewoundRecords<T> all = suspects == null ? new RewoundRecords<>(rules, past, new RecordBatch<>()) : suspects;
        suspects = all;
        if (all.showResetWith(records, record)) {
            settle(true);
        } else if (HeldRecords.exceedsLimits(all.records.size(), all.records.samples())) {
            makeRoom(all);
        }
    }

    /** A long repeat is rejected in parts, and stays under suspicion. */
    private void makeRoom(RewoundRecords<T> all) {
        if (!all.carriedOn || all.likeness() != Likeness.SAME) {
            settle(all.areReset());
            return;
        }
        int last = all.records.size() - 1;
        RewoundRecords<T> rest = new RewoundRecords<>(rules, past, all.records.slice(last, last + 1));
        rest.carriedOn = true;
        rest.followRepeat = true;
        all.followRepeat = true;
        all.records.truncate(last);
        dismissSuspects();
        suspects = rest;
    }

    private void settle(boolean isReset) {
        RecordBatch<T> after = interruption;
        interruption = null;
        if (isReset) {
            RecordBatch<T> rewound = Objects.requireNonNull(suspects).records;
            suspects = null;
            releaseAll();
            forgetPast();
            past.clear();
            for (int record = 0; record < rewound.size(); record++) {
                take(rewound, record);
            }
        } else {
            dismissSuspects();
        }
        if (after != null) {
            take(after, 0);
        }
    }

    final void dismissSuspects() {
        if (suspects == null) {
            return;
        }
        RecordBatch<T> all = suspects.records;
        boolean isRepeat = suspects.likeness() == Likeness.SAME;
        suspects = null;
        for (int record = 0; record < all.size(); record++) {
            for (int index = 0; index < all.count(record); index++) {
                long stamp = rules.stamp(all.time(record), index);
                StampFault fault = faultOf(stamp);
                boolean isForgotten = fault == StampFault.FAR_BEHIND || !rules.isEven();
                if (isRepeat) {
                    // A resend says nothing of the sensor's rate or options, and so is no matter of health.
                    output.reject(all, record, index, isForgotten && past.covers(stamp) ? StampFault.REPEATED : fault);
                } else {
                    reject(all, record, index, fault);
                }
            }
        }
    }

    final @Nullable RewoundRecords<T> suspects() {
        return suspects;
    }

    final void handOn(RecordBatch<T> records, int record, int first, long missing) {
        health.accepted(records.count(record) - first, records.time(record), lastStamp(records, record));
        past.note(records, record, first);
        output.accept(records, record, first, missing);
    }

    final void handOnSteady(RecordBatch<T> records, int from, int to) {
        health.arrived(records.time(from), records.time(to - 1));
        health.keptPace(to - from, 0);
        health.accepted(to - from, records.time(from), records.time(to - 1));
        past.noteSingles(records, from, to);
        output.acceptSteady(records, from, to);
    }

    final void rejectAll(RecordBatch<T> records, int record, StampFault fault) {
        for (int index = 0; index < records.count(record); index++) {
            reject(records, record, index, fault);
        }
    }

    final void reject(RecordBatch<T> records, int record, int index, StampFault fault) {
        health.misplaced();
        output.reject(records, record, index, fault);
    }

    final long lastStamp(RecordBatch<T> records) {
        return lastStamp(records, records.size() - 1);
    }

    final long lastStamp(RecordBatch<T> records, int record) {
        return rules.stamp(records.time(record), records.count(record) - 1);
    }

    public final int waitingSamples() {
        return heldSamples()
                + (suspects == null ? 0 : suspects.records.samples())
                + (interruption == null ? 0 : interruption.samples());
    }

    public final long heapBytes() {
        return heldBytes() + past.heapBytes() + (suspects == null ? 0 : suspects.records.heapBytes());
    }

    abstract int heldSamples();

    abstract long heldBytes();

    public final void write(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        writeHeld(out, codec);
        codec.write(out, suspects == null ? new RecordBatch<>() : suspects.records);
        writeArrivals(out);
        past.write(out);
        if (suspects != null) {
            out.writeBoolean(suspects.carriedOn);
            out.writeBoolean(suspects.followRepeat);
            codec.write(out, interruption == null ? new RecordBatch<>() : interruption);
        }
    }

    /** State format 1 has no fingerprints, so they begin with the first sample after it. */
    public final void read(DataInput in, int format, RecordBatchCodec<T> codec) throws IOException {
        readHeld(in, codec);
        RecordBatch<T> stored = codec.read(in);
        suspects = stored.size() == 0 ? null : new RewoundRecords<>(rules, past, stored);
        readArrivals(in);
        if (format >= 2) {
            past.read(in);
        }
        if (format >= 2 && suspects != null) {
            suspects.carriedOn = in.readBoolean();
            suspects.followRepeat = in.readBoolean();
            stored = codec.read(in);
            interruption = stored.size() == 0 ? null : stored;
        }
    }

    abstract void writeHeld(DataOutput out, RecordBatchCodec<T> codec) throws IOException;

    abstract void readHeld(DataInput in, RecordBatchCodec<T> codec) throws IOException;

    abstract void writeArrivals(DataOutput out) throws IOException;

    abstract void readArrivals(DataInput in) throws IOException;
}
