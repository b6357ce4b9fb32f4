package io.tapline.signal.internal.order;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.Fingerprints.Match;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts one sensor's records in the order of their timestamps, and rejects those that have no place in it.
 *
 * <p>The subclasses sort. This class handles records that step far back: it keeps them as {@link RewoundRecords},
 * and then either rejects them or starts a new segment with them.
 */
public abstract class Sequencer<T> {
    /** A count of missing samples that is too large to fill, and so starts a new segment. */
    public static final long NEW_SEGMENT = Integer.MAX_VALUE;

    /** Takes each sample once: in order, or with its fault. */
    public interface Output<T> {
        /** The record's samples from {@code first} on, which come after {@code missing} others. */
        void accept(RecordBatch<T> records, int record, int first, long missing);

        /** Single samples, from one record up to another, each exactly one period after the one before it if there is a rate. */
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
    private @Nullable RewoundRecords<T> rewound;

    /** One record far from all others that arrived among the rewound ones. Alone it proves nothing, so it waits too. */
    private @Nullable RecordBatch<T> interruption;

    Sequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        this.rules = rules;
        this.health = health;
        this.output = output;
        past = new Fingerprints(rules);
    }

    public static <T> Sequencer<T> of(TimeRules rules, SensorHealth health, Output<T> output) {
        if (!rules.hasRate()) {
            return new TagSequencer<>(rules, health, output);
        }
        return rules.isEven()
                ? new EvenSequencer<>(rules, health, output)
                : new UnevenSequencer<>(rules, health, output);
    }

    public final void add(RecordBatch<T> records) {
        for (int record = takeSteady(records, 0); record < records.size(); record = takeSteady(records, record + 1)) {
            if (admits(records, record)) {
                health.arrived(records.time(record), lastStamp(records, record));
                take(records, record);
            }
        }
    }

    /** Releases or rejects all that is held, as at the end of the input. */
    public final void finish() {
        while (rewound != null) {
            settle(rewound.areReset());
        }
        releaseAll();
    }

    /** The earliest stamp that is held; {@link Long#MAX_VALUE} if none is. */
    public abstract long earliestHeld();

    /** The latest timestamp that the sensor has sent. */
    public abstract long latestStamp();

    /** Rejects a record that is of no use, whatever its stamp, and then returns false. */
    boolean admits(RecordBatch<T> records, int record) {
        return true;
    }

    /** For a sequencer that accepts stamps far ahead: lets a record with this stamp show that they were wrong. */
    void forgetStraysAfter(long time) {}

    abstract void arrive(RecordBatch<T> records, int record);

    /**
     * A fast path for records that are plainly in order, with the same result as taking them one by one. Returns the
     * index of the first record from {@code from} on that it has not taken.
     */
    int takeSteady(RecordBatch<T> records, int from) {
        return from;
    }

    /** Ends the wait of all records that are held to be sorted. */
    public abstract void releaseAll();

    abstract void forgetPast();

    /** Why a sample cannot be used that is behind the accepted ones. */
    abstract StampFault faultOf(long stamp);

    private void take(RecordBatch<T> records, int record) {
        long time = records.time(record);
        forgetStraysAfter(time);
        if (rewound == null || !rewound.carriedOn) {
            arrive(records, record);
        } else if (!rewound.isAfterPast(records, record) && !rewound.areLeftBy(time)) {
            if (interruption != null) {
                rejectAll(interruption, 0, interruption.time(0) > time ? StampFault.FAR_AHEAD : StampFault.FAR_BEHIND);
                interruption = null;
            }
            addRewound(records, record);
        } else if (interruption == null && !past.isNearLast(time) && rewound.match() == Match.UNKNOWN) {
            interruption = records.slice(record, record + 1);
        } else {
            settle(rewound.areResetBefore(records, record));
            take(records, record);
        }
    }

    final void addRewound(RecordBatch<T> records, int record) {
        if (rewound != null && rewound.areLeftBy(records.time(record))) {
            rejectRewound();
        }
        RewoundRecords<T> all = rewound == null ? new RewoundRecords<>(rules, past, new RecordBatch<>()) : rewound;
        rewound = all;
        if (all.showResetWith(records, record)) {
            settle(true);
        } else if (HeldRecords.exceedsLimits(all.records.size(), all.records.samples())) {
            makeRoom(all);
        }
    }

    /** A resend that is too long to keep is rejected in parts, and its last record stays for the rest to follow. */
    private void makeRoom(RewoundRecords<T> all) {
        if (!all.carriedOn || all.match() != Match.SAME) {
            settle(all.areReset());
            return;
        }
        int last = all.records.size() - 1;
        RewoundRecords<T> rest = new RewoundRecords<>(rules, past, all.records.slice(last, last + 1));
        rest.carriedOn = true;
        rest.followRepeat = true;
        all.followRepeat = true;
        all.records.truncate(last);
        rejectRewound();
        rewound = rest;
    }

    private void settle(boolean isReset) {
        RecordBatch<T> after = interruption;
        interruption = null;
        if (isReset) {
            RecordBatch<T> restarted = Objects.requireNonNull(rewound).records;
            rewound = null;
            releaseAll();
            forgetPast();
            past.clear();
            for (int record = 0; record < restarted.size(); record++) {
                take(restarted, record);
            }
        } else {
            rejectRewound();
        }
        if (after != null) {
            take(after, 0);
        }
    }

    /**
     * Goes back to an accepted stamp, since those after it were wrong.
     *
     * @param following how many of the latest rewound records follow that stamp, and so are taken after all
     * @param forget makes the subclass forget the wrong stamps
     */
    final void resumeAfter(long stamp, int following, Runnable forget) {
        RecordBatch<T> taken = RecordBatch.empty();
        if (rewound != null) {
            int earlier = rewound.records.size() - following;
            // A clock that was set back may be passing through a pause of the old one.
            if (following > 0 && earlier > 2 && rewound.areReset()) {
                settle(true);
                return;
            }
            taken = rewound.records.slice(earlier, earlier + following);
            rewound.records.truncate(earlier);
            if (earlier == 0) {
                rewound = null;
            }
            rejectRewound();
        }
        if (interruption != null) {
            rejectAll(interruption, 0, interruption.time(0) > stamp ? StampFault.FAR_AHEAD : StampFault.FAR_BEHIND);
            interruption = null;
        }
        forget.run();
        past.forgetAfter(stamp);
        for (int record = 0; record < taken.size(); record++) {
            take(taken, record);
        }
    }

    final void rejectRewound() {
        if (rewound == null) {
            return;
        }
        RecordBatch<T> all = rewound.records;
        boolean isRepeat = rewound.match() == Match.SAME;
        rewound = null;
        for (int record = 0; record < all.size(); record++) {
            for (int index = 0; index < all.count(record); index++) {
                long stamp = rules.stamp(all.time(record), index);
                StampFault fault = faultOf(stamp);
                boolean isForgotten = fault == StampFault.FAR_BEHIND || !rules.isEven();
                if (isRepeat) {
                    // A resend says nothing about the sensor's rate or options, so it does not count towards a
                    // warning.
                    output.reject(all, record, index, isForgotten && past.covers(stamp) ? StampFault.REPEATED : fault);
                } else {
                    reject(all, record, index, fault);
                }
            }
        }
    }

    final @Nullable RewoundRecords<T> rewound() {
        return rewound;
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

    /** Rejects a record whose stamp is not at fault, so that it counts towards no warning about the clock. */
    final void refuse(RecordBatch<T> records, int record, StampFault fault) {
        for (int index = 0; index < records.count(record); index++) {
            output.reject(records, record, index, fault);
        }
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
                + (rewound == null ? 0 : rewound.records.samples())
                + (interruption == null ? 0 : interruption.samples());
    }

    public final long heapBytes() {
        return heldBytes() + past.heapBytes() + (rewound == null ? 0 : rewound.records.heapBytes());
    }

    abstract int heldSamples();

    abstract long heldBytes();

    public final void write(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        writeHeld(out, codec);
        codec.write(out, rewound == null ? new RecordBatch<>() : rewound.records);
        writeArrivals(out);
        past.write(out);
        if (rewound != null) {
            out.writeBoolean(rewound.carriedOn);
            out.writeBoolean(rewound.followRepeat);
            codec.write(out, interruption == null ? new RecordBatch<>() : interruption);
        }
    }

    /** State format 1 has no fingerprints, so they begin with the first sample after it. */
    public final void read(DataInput in, int format, RecordBatchCodec<T> codec) throws IOException {
        readHeld(in, codec);
        RecordBatch<T> stored = codec.read(in);
        rewound = stored.size() == 0 ? null : new RewoundRecords<>(rules, past, stored);
        readArrivals(in);
        if (format >= 2) {
            past.read(in);
        }
        if (format >= 2 && rewound != null) {
            rewound.carriedOn = in.readBoolean();
            rewound.followRepeat = in.readBoolean();
            stored = codec.read(in);
            interruption = stored.size() == 0 ? null : stored;
        }
    }

    abstract void writeHeld(DataOutput out, RecordBatchCodec<T> codec) throws IOException;

    abstract void readHeld(DataInput in, RecordBatchCodec<T> codec) throws IOException;

    abstract void writeArrivals(DataOutput out) throws IOException;

    abstract void readArrivals(DataInput in) throws IOException;
}
