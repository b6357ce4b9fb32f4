package io.tapline.signal.internal.order;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Orders the records of a sensor that has no fixed rate. Any record could still be preceded by another, so each is
 * held until the sensor has sent one that is max-disorder later.
 */
class UnevenSequencer<T> extends Sequencer<T> {
    /** How many stamps are remembered, to tell a duplicate from a late sample. */
    private static final int REMEMBERED = 16;

    /** One record far behind the held ones is late. Two in a row show that the held ones had wrong timestamps. */
    private static final int ARRIVALS_AGAINST_A_STRAY = 2;

    /** Sorted by stamp. Those before {@link #head} have been let go. */
    private RecordBatch<T> held = RecordBatch.empty();

    private int head;
    private final long[] recent;
    private final char[] recentHashes;
    private long released;
    private int arrivalsFarBehind;

    UnevenSequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        this(rules, health, output, REMEMBERED);
    }

    /** {@code remembered} is a power of two. */
    UnevenSequencer(TimeRules rules, SensorHealth health, Output<T> output, int remembered) {
        super(rules, health, output);
        recent = new long[remembered];
        recentHashes = new char[remembered];
    }

    @Override
    void arrive(RecordBatch<T> records, int record) {
        long time = records.time(record);
        if (released > 0 && lastStamp(records, record) <= last()) {
            if (rules.restarts() && (rewound() != null || !repeatsRecent(records, record))) {
                addRewound(records, record);
            } else {
                rejectUpTo(records, record, last());
            }
            return;
        }
        rejectRewound();
        if (rules.maxDisorder() == 0 && head == held.size()) {
            release(records, record);
            return;
        }
        dropStraysBeyond(time);
        hold(records, record);
        while (head < held.size()
                && (TimeRules.between(held.time(head), time) >= rules.maxDisorder()
                        || HeldRecords.exceedsLimits(held.size() - head, heldSamples()))) {
            release(held, head++);
        }
        if (head > held.size() / 2) {
            held = held.slice(head, held.size());
            head = 0;
        }
    }

    private boolean repeatsRecent(RecordBatch<T> records, int record) {
        char hash = Fingerprints.hash(records.value(record, 0));
        return IntStream.range(0, remembered())
                .anyMatch(i -> recent[i] == records.time(record) && recentHashes[i] == hash);
    }

    private void dropStraysBeyond(long time) {
        boolean isFarBehind = head < held.size() && isFarAhead(held.size() - 1, time);
        arrivalsFarBehind = isFarBehind ? arrivalsFarBehind + 1 : 0;
        if (arrivalsFarBehind == ARRIVALS_AGAINST_A_STRAY) {
            int kept = held.size();
            while (kept > head && isFarAhead(kept - 1, time)) {
                kept--;
            }
            for (int record = kept; record < held.size(); record++) {
                rejectAll(held, record, StampFault.FAR_AHEAD);
            }
            held.truncate(kept);
            arrivalsFarBehind = 0;
        }
    }

    private boolean isFarAhead(int record, long time) {
        return TimeRules.between(time, held.time(record)) > rules.maxDisorder();
    }

    /** Inserts the record behind any with the same timestamp, so that the first to arrive is the one that is kept. */
    private void hold(RecordBatch<T> records, int record) {
        int at = held.size();
        while (at > head && held.time(at - 1) > records.time(record)) {
            at--;
        }
        if (held.size() == 0) {
            held = new RecordBatch<>();
        }
        held.insert(at, records, record);
    }

    private void release(RecordBatch<T> records, int record) {
        int first = released == 0 ? 0 : rejectUpTo(records, record, last());
        int count = records.count(record);
        if (first < count) {
            boolean isFirst = released == 0;
            long stamp = rules.stamp(records.time(record), first);
            health.jumped(!isFirst && TimeRules.between(last(), stamp) > rules.longestFilledStep());
            for (int index = Math.max(first, count - recent.length); index < count; index++) {
                remember(rules.stamp(records.time(record), index), records.value(record, index));
            }
            handOn(records, record, first, isFirst ? NEW_SEGMENT : 0);
        }
    }

    /** Rejects the record's samples up to a stamp, and tells how many they are. */
    private int rejectUpTo(RecordBatch<T> records, int record, long limit) {
        int index = 0;
        for (; index < records.count(record) && rules.stamp(records.time(record), index) <= limit; index++) {
            reject(records, record, index, faultOf(rules.stamp(records.time(record), index)));
        }
        return index;
    }

    final void remember(long stamp, double value) {
        recentHashes[slotOf(released)] = Fingerprints.hash(value);
        recent[slotOf(released++)] = stamp;
    }

    private int slotOf(long number) {
        return (int) number & (recent.length - 1);
    }

    private long last() {
        return recentStamp(0);
    }

    /** The stamp of an accepted sample: 0 is the latest, and the oldest is one less than {@link #remembered}. */
    final long recentStamp(int age) {
        return recent[slotOf(released - 1 - age)];
    }

    /** Forgets the latest accepted samples. Their slots repeat the oldest one, since what they held before is gone. */
    final void forgetLatest(int count) {
        int oldest = slotOf(released - remembered());
        for (int left = count; left > 0; left--) {
            released--;
            recent[slotOf(released)] = recent[oldest];
            recentHashes[slotOf(released)] = recentHashes[oldest];
        }
    }

    final int remembered() {
        return (int) Math.min(released, recent.length);
    }

    @Override
    StampFault faultOf(long stamp) {
        if (Arrays.stream(recent, 0, remembered()).anyMatch(known -> known == stamp)) {
            return StampFault.REPEATED;
        }
        return released > 0 && rules.areNear(stamp, last()) ? StampFault.AFTER_THE_WAIT : StampFault.FAR_BEHIND;
    }

    @Override
    public void releaseAll() {
        while (head < held.size()) {
            release(held, head++);
        }
    }

    @Override
    void forgetPast() {
        released = 0;
        arrivalsFarBehind = 0;
    }

    @Override
    public long earliestHeld() {
        return head < held.size() ? held.time(head) : Long.MAX_VALUE;
    }

    @Override
    public long latestStamp() {
        return head < held.size() ? lastStamp(held) : released > 0 ? last() : Long.MIN_VALUE;
    }

    @Override
    int heldSamples() {
        return held.samples() - held.start(head);
    }

    @Override
    long heldBytes() {
        return held.heapBytes() + 10L * recent.length;
    }

    @Override
    void writeHeld(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        codec.write(out, held.slice(head, held.size()));
    }

    @Override
    void readHeld(DataInput in, RecordBatchCodec<T> codec) throws IOException {
        RecordBatch<T> stored = codec.read(in);
        held = stored.size() == 0 ? RecordBatch.empty() : stored;
    }

    @Override
    void writeArrivals(DataOutput out) throws IOException {
        out.writeByte(arrivalsFarBehind);
        StateIo.writeNumber(out, released);
        for (int i = 0; i < remembered(); i++) {
            StateIo.writeNumber(out, recent[i] - (i == 0 ? 0 : recent[i - 1]));
            out.writeChar(recentHashes[i]);
        }
    }

    @Override
    void readArrivals(DataInput in) throws IOException {
        arrivalsFarBehind = in.readByte();
        released = StateIo.readNumber(in);
        for (int i = 0; i < remembered(); i++) {
            recent[i] = StateIo.readNumber(in) + (i == 0 ? 0 : recent[i - 1]);
            recentHashes[i] = in.readChar();
        }
    }
}
