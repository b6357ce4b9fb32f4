package io.tapline.signal.internal.order;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.Fingerprints.Likeness;
import io.tapline.signal.internal.order.HeldRecords.Run;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Orders the records of a sensor that has a period. An arriving record goes one of four ways:
 *
 * <ul>
 *   <li>the next in line passes at once;
 *   <li>one that is ahead is held, until the hole before it is closed or the sensor's clock has moved on;
 *   <li>one that is a little behind is a duplicate, or late;
 *   <li>one that is far behind is a suspect, and is kept until the records after it tell why.
 * </ul>
 */
final class EvenSequencer<T> extends Sequencer<T> {
    private final CoveredStamps trail;
    private final HeldRecords<T> held = new HeldRecords<>();

    /** The last stamp and the size of the latest arrival; the size is 0 before the first. */
    private long previous;

    private int previousCount;

    /** Counts arrivals. */
    private long turn;

    private long lastAcceptedTurn;

    /** Counts the samples that were accepted or held on arrival. */
    private long passed;

    EvenSequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        super(rules, health, output);
        trail = new CoveredStamps(rules);
    }

    @Override
    void releaseAll() {
        release(Long.MAX_VALUE, true);
    }

    @Override
    void forgetPast() {
        trail.clear();
        previousCount = 0;
    }

    @Override
    StampFault faultOf(long stamp) {
        return trail.faultOf(stamp);
    }

    @Override
    void arrive(RecordBatch<T> records, int record) {
        long time = records.time(record);
        int count = records.count(record);
        long before = previousCount > 0 ? previous : time;
        if (held.hasOpenRun() && !rules.isNext(rules.error(before, time), Math.max(count, previousCount))) {
            held.closeRun();
        }
        previous = rules.stamp(time, count - 1);
        previousCount = count;
        turn++;
        route(records, record, before);
        if (held.records() > 0) {
            // A jump moves the sensor's clock only once a second record has borne it out.
            release(rules.areNear(before, time) ? time : Math.min(before, time), false);
        }
    }

    @Override
    int takeSteady(RecordBatch<T> records, int from) {
        if (from == records.size() || records.count(from) > 1 || !isCalm()) {
            return from;
        }
        int limit = (int) Math.min(records.size(), from + rules.exactPeriods());
        int to = records.endOfSteady(from, limit, previous, (long) rules.period());
        if (to == from) {
            return from;
        }
        previous = records.time(to - 1);
        previousCount = 1;
        turn += to - from;
        lastAcceptedTurn = turn;
        passed += to - from;
        trail.advance(previous, 1);
        handOnSteady(records, from, to);
        return to;
    }

    /** Whether nothing waits, and the latest arrival was accepted. */
    private boolean isCalm() {
        return held.records() == 0 && suspects() == null && trail.hasStarted() && trail.last() == previous;
    }

    private void route(RecordBatch<T> records, int record, long before) {
        long time = records.time(record);
        int count = records.count(record);
        if (held.hasOpenRun()) {
            hold(records, record);
        } else if (trail.isFollowedBy(time, count) && !isReachedByNewClock(records, record)) {
            dismissSuspects();
            passed += count;
            lastAcceptedTurn = turn;
            accept(records, record, 0, 0);
        } else if (rules.restarts() && (continuesSuspects(records, record) || stepsFarBack(time, count, before))) {
            suspect(records, record);
        } else if (trail.hasStarted() && trail.error(time) < 0) {
            place(records, record);
        } else {
            dismissSuspects();
            hold(records, record);
        }
    }

    private void hold(RecordBatch<T> records, int record) {
        held.add(records, record, turn, passed);
        passed += records.count(record);
    }

    /** Lets go of the held records whose wait is over by {@code clock}, or of all. */
    private void release(long clock, boolean all) {
        for (Run<T> run = held.first(); run != null; run = held.first()) {
            boolean reached = trail.isFollowedBy(run.start(), run.records().count(0))
                    || (trail.hasStarted() && trail.error(run.start()) < 0);
            boolean overtaken = isOvertaken(run, reached);
            boolean due = all || held.isFull() || TimeRules.between(run.start(), clock) >= rules.maxDisorder();
            if (!reached && !overtaken && !due) {
                return;
            }
            held.removeFirst();
            StampFault fault = overtaken ? StampFault.FAR_AHEAD : strayFault(run);
            for (int record = 0; record < run.records().size(); record++) {
                if (fault == null) {
                    lastAcceptedTurn = run.turn() + record;
                    place(run.records(), record);
                } else {
                    rejectAll(run.records(), record, fault);
                }
            }
        }
    }

    /** Whether more than max-disorder of samples came after the run and went out before it. */
    private boolean isOvertaken(Run<T> run, boolean reached) {
        long overtakers = passed - run.passed() - held.samples();
        // The record that closes the hole is not counted: two swapped records are sorted, however long they are.
        return (overtakers - (reached ? previousCount : 0)) * rules.period() > rules.maxDisorder();
    }

    /** A record far from all others is a segment of its own if it came in its turn, and else a stray. */
    private @Nullable StampFault strayFault(Run<T> run) {
        Run<T> next = held.first();
        if (run.records().size() > 1
                || (trail.hasStarted() && (trail.error(run.start()) < 0 || rules.areNear(trail.last(), run.start())))
                || (next != null && rules.areNear(lastStamp(run.records()), next.start()))) {
            return null;
        }
        if (run.turn() < lastAcceptedTurn) {
            return StampFault.FAR_AHEAD;
        }
        return next != null && next.turn() < run.turn() && held.records() > 1 ? StampFault.FAR_BEHIND : null;
    }

    /** Rejects the samples for which there is no place, and accepts the rest. */
    private void place(RecordBatch<T> records, int record) {
        long time = records.time(record);
        int count = records.count(record);
        int first = 0;
        while (first < count) {
            long stamp = rules.stamp(time, first);
            if (trail.isFollowedBy(stamp, count)) {
                accept(records, record, first, 0);
                return;
            }
            long missing = trail.hasStarted() ? rules.periodsIn(trail.error(stamp)) : NEW_SEGMENT;
            if (missing > 0) {
                health.jumped(trail.hasStarted());
                trail.jumpTo(stamp);
                accept(records, record, first, Math.min(missing, NEW_SEGMENT));
                return;
            }
            for (long overlap = Math.max(1, -Math.max(missing, -count)); overlap > 0 && first < count; overlap--) {
                reject(records, record, first, trail.faultOf(rules.stamp(time, first)));
                first++;
            }
        }
    }

    private void accept(RecordBatch<T> records, int record, int first, long missing) {
        long time = records.time(record);
        int count = records.count(record);
        if (missing == 0) {
            health.keptPace(count - first, trail.error(rules.stamp(time, first)));
        }
        trail.advance(time, count);
        handOn(records, record, first, missing);
    }

    /** A block that reaches beyond the last sample only overlaps, however far back it starts. */
    private boolean stepsFarBack(long time, int count, long before) {
        if (trail.hasStarted()) {
            // While a hole is waited for, the clock has moved on behind it.
            boolean movedOn = held.records() > 0 && rules.areNear(trail.last(), before);
            return TimeRules.between(time, movedOn ? Math.max(before, trail.last()) : trail.last())
                            > rules.maxDisorder()
                    && TimeRules.between(trail.last(), rules.stamp(time, count - 1)) <= rules.period() / 2;
        }
        Run<T> first = held.first();
        return first != null && held.records() > 1 && TimeRules.between(time, first.start()) > rules.maxDisorder();
    }

    /** A clock that stepped back only a little beyond max-disorder soon comes within it again. */
    private boolean continuesSuspects(RecordBatch<T> records, int record) {
        RewoundRecords<T> suspects = suspects();
        if (suspects == null) {
            return false;
        }
        long time = records.time(record);
        double step = TimeRules.between(suspects.lastStamp(), time);
        boolean follows = rules.isNext(step - rules.period(), records.count(record))
                || (step > 0 && step <= rules.longestFilledStep() && trail.error(time) < 0);
        // A block may end a repeat, and go on with new samples.
        return follows
                && !(suspects.isAfterPast(records, record) && suspects.likenessWith(records, record) == Likeness.SAME);
    }

    /** Whether the record is next in line only because a clock that was set back a little has got there again. */
    private boolean isReachedByNewClock(RecordBatch<T> records, int record) {
        RewoundRecords<T> suspects = suspects();
        return suspects != null && continuesSuspects(records, record) && suspects.likeness() == Likeness.DIFFERENT;
    }

    @Override
    public long earliestHeld() {
        Run<T> first = held.first();
        return first == null ? Long.MAX_VALUE : first.start();
    }

    @Override
    public long latestStamp() {
        return trail.hasStarted() ? Math.max(trail.last(), previous) : previous;
    }

    @Override
    int heldSamples() {
        return held.samples();
    }

    @Override
    long heldBytes() {
        return held.heapBytes();
    }

    @Override
    void writeHeld(DataOutput out, RecordBatchCodec<T> codec) throws IOException {
        trail.write(out);
        held.write(out, codec);
    }

    @Override
    void readHeld(DataInput in, RecordBatchCodec<T> codec) throws IOException {
        trail.read(in);
        held.read(in, codec);
    }

    @Override
    void writeArrivals(DataOutput out) throws IOException {
        out.writeLong(previous);
        StateIo.writeNumber(out, previousCount);
        StateIo.writeNumber(out, turn);
        StateIo.writeNumber(out, lastAcceptedTurn);
        StateIo.writeNumber(out, passed);
    }

    @Override
    void readArrivals(DataInput in) throws IOException {
        previous = in.readLong();
        previousCount = StateIo.readCount(in);
        turn = StateIo.readNumber(in);
        lastAcceptedTurn = StateIo.readNumber(in);
        passed = StateIo.readNumber(in);
    }
}
