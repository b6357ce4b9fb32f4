package io.tapline.signal.internal.order;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.Fingerprints.Match;
import io.tapline.signal.internal.order.HeldRecords.Run;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Orders the records of a sensor that samples at a fixed rate. Since the next timestamp is known, a record that has it
 * passes at once.
 *
 * <p>A record that is ahead is held until the gap before it is filled, or until later records are max-disorder beyond
 * it. One that is a little behind is rejected as a duplicate or as late. One that is far behind is kept among the
 * {@link RewoundRecords} until later records show why.
 */
final class EvenSequencer<T> extends Sequencer<T> {
    private final CoveredStamps covered;
    private final HeldRecords<T> held = new HeldRecords<>();

    /** The last stamp and the size of the latest arrival; the size is 0 before the first. */
    private long previous;

    private int previousCount;

    /** The number of the latest record, in the order of arrival. */
    private long arrival;

    private long lastAcceptedArrival;

    /** Counts the samples that were accepted or held on arrival. */
    private long passed;

    EvenSequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        super(rules, health, output);
        covered = new CoveredStamps(rules);
    }

    @Override
    public void releaseAll() {
        release(Long.MAX_VALUE, true);
    }

    @Override
    void forgetPast() {
        covered.clear();
        previousCount = 0;
    }

    @Override
    StampFault faultOf(long stamp) {
        return covered.faultOf(stamp);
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
        arrival++;
        route(records, record, before);
        if (held.records() > 0) {
            // One timestamp far ahead may be wrong, so it ends no wait until a second record confirms it.
            release(rules.areNear(before, time) ? time : Math.min(before, time), false);
        }
    }

    @Override
    int takeSteady(RecordBatch<T> records, int from) {
        if (from == records.size() || records.count(from) > 1 || !isInOrder()) {
            return from;
        }
        int limit = (int) Math.min(records.size(), from + rules.exactPeriods());
        int to = records.endOfSteady(from, limit, previous, (long) rules.period());
        if (to == from) {
            return from;
        }
        previous = records.time(to - 1);
        previousCount = 1;
        arrival += to - from;
        lastAcceptedArrival = arrival;
        passed += to - from;
        covered.advance(previous, 1);
        handOnSteady(records, from, to);
        return to;
    }

    /** Whether nothing waits, and the latest arrival was accepted. */
    private boolean isInOrder() {
        return held.records() == 0 && rewound() == null && covered.hasStarted() && covered.last() == previous;
    }

    private void route(RecordBatch<T> records, int record, long before) {
        long time = records.time(record);
        int count = records.count(record);
        if (held.hasOpenRun()) {
            hold(records, record);
        } else if (covered.isFollowedBy(time, count) && !isReachedByNewClock(records, record)) {
            rejectRewound();
            passed += count;
            lastAcceptedArrival = arrival;
            accept(records, record, 0, 0);
        } else if (rules.restarts() && (continuesRewound(records, record) || stepsFarBack(time, count, before))) {
            addRewound(records, record);
        } else if (covered.hasStarted() && covered.error(time) < 0) {
            place(records, record);
        } else {
            rejectRewound();
            hold(records, record);
        }
    }

    private void hold(RecordBatch<T> records, int record) {
        held.add(records, record, arrival, passed);
        passed += records.count(record);
    }

    /** Releases the held records whose wait is over when the sensor has reached {@code clock}, or all of them. */
    private void release(long clock, boolean all) {
        for (Run<T> run = held.first(); run != null; run = held.first()) {
            boolean reached = covered.isFollowedBy(run.start(), run.records().count(0))
                    || (covered.hasStarted() && covered.error(run.start()) < 0);
            boolean overtaken = isOvertaken(run, reached);
            boolean due = all || held.isFull() || TimeRules.between(run.start(), clock) >= rules.maxDisorder();
            if (!reached && !overtaken && !due) {
                return;
            }
            held.removeFirst();
            StampFault fault = overtaken ? StampFault.FAR_AHEAD : strayFault(run);
            for (int record = 0; record < run.records().size(); record++) {
                if (fault == null) {
                    lastAcceptedArrival = run.arrival() + record;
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

    /**
     * A lone record far from all others is a segment of its own if it arrived in order. Otherwise its timestamp is
     * wrong.
     */
    private @Nullable StampFault strayFault(Run<T> run) {
        Run<T> next = held.first();
        if (run.records().size() > 1
                || (covered.hasStarted()
                        && (covered.error(run.start()) < 0 || rules.areNear(covered.last(), run.start())))
                || (next != null && rules.areNear(lastStamp(run.records()), next.start()))) {
            return null;
        }
        if (run.arrival() < lastAcceptedArrival) {
            return StampFault.FAR_AHEAD;
        }
        return next != null && next.arrival() < run.arrival() && held.records() > 1 ? StampFault.FAR_BEHIND : null;
    }

    /** Rejects those of the record's samples that overlap accepted ones, and accepts the rest. */
    private void place(RecordBatch<T> records, int record) {
        long time = records.time(record);
        int count = records.count(record);
        int first = 0;
        while (first < count) {
            long stamp = rules.stamp(time, first);
            if (covered.isFollowedBy(stamp, count)) {
                accept(records, record, first, 0);
                return;
            }
            long missing = covered.hasStarted() ? rules.periodsIn(covered.error(stamp)) : NEW_SEGMENT;
            if (missing > 0) {
                if (covered.hasStarted()) {
                    health.skipped(covered.error(stamp) - missing * rules.period());
                }
                covered.jumpTo(stamp);
                accept(records, record, first, Math.min(missing, NEW_SEGMENT));
                return;
            }
            for (long overlap = Math.max(1, -Math.max(missing, -count)); overlap > 0 && first < count; overlap--) {
                if (lastStamp(records, record) >= covered.last()) {
                    health.cameEarly();
                }
                reject(records, record, first, covered.faultOf(rules.stamp(time, first)));
                first++;
            }
        }
    }

    private void accept(RecordBatch<T> records, int record, int first, long missing) {
        long time = records.time(record);
        int count = records.count(record);
        if (missing == 0) {
            health.keptPace(count - first, covered.error(rules.stamp(time, first)));
        }
        covered.advance(time, count);
        handOn(records, record, first, missing);
    }

    /** A block that reaches beyond the last sample only overlaps, however far back it starts. */
    private boolean stepsFarBack(long time, int count, long before) {
        if (covered.hasStarted()) {
            // While records wait for a gap to be filled, the sensor's clock has moved on to them.
            boolean movedOn = held.records() > 0 && rules.areNear(covered.last(), before);
            return TimeRules.between(time, movedOn ? Math.max(before, covered.last()) : covered.last())
                            > rules.maxDisorder()
                    && TimeRules.between(covered.last(), rules.stamp(time, count - 1)) <= rules.period() / 2;
        }
        Run<T> first = held.first();
        return first != null && held.records() > 1 && TimeRules.between(time, first.start()) > rules.maxDisorder();
    }

    /**
     * Whether the record follows the rewound ones. It need not be far behind itself: a clock that was set back by
     * little more than max-disorder soon comes within it again.
     */
    private boolean continuesRewound(RecordBatch<T> records, int record) {
        RewoundRecords<T> rewound = rewound();
        if (rewound == null) {
            return false;
        }
        long time = records.time(record);
        double step = TimeRules.between(rewound.lastStamp(), time);
        boolean follows = rules.isNext(step - rules.period(), records.count(record))
                || (step > 0 && step <= rules.longestFilledStep() && covered.error(time) < 0);
        // A block may end a repeat, and go on with new samples.
        return follows && !(rewound.isAfterPast(records, record) && rewound.matchWith(records, record) == Match.SAME);
    }

    /** Whether the record is next in line only because a clock that was set back a little has got there again. */
    private boolean isReachedByNewClock(RecordBatch<T> records, int record) {
        RewoundRecords<T> rewound = rewound();
        return rewound != null && continuesRewound(records, record) && rewound.match() == Match.DIFFERENT;
    }

    @Override
    public long earliestHeld() {
        Run<T> first = held.first();
        return first == null ? Long.MAX_VALUE : first.start();
    }

    @Override
    public long latestStamp() {
        return covered.hasStarted() ? Math.max(covered.last(), previous) : previous;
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
        covered.write(out);
        held.write(out, codec);
    }

    @Override
    void readHeld(DataInput in, RecordBatchCodec<T> codec) throws IOException {
        covered.read(in);
        held.read(in, codec);
    }

    @Override
    void writeArrivals(DataOutput out) throws IOException {
        out.writeLong(previous);
        StateIo.writeNumber(out, previousCount);
        StateIo.writeNumber(out, arrival);
        StateIo.writeNumber(out, lastAcceptedArrival);
        StateIo.writeNumber(out, passed);
    }

    @Override
    void readArrivals(DataInput in) throws IOException {
        previous = in.readLong();
        previousCount = StateIo.readCount(in);
        arrival = StateIo.readNumber(in);
        lastAcceptedArrival = StateIo.readNumber(in);
        passed = StateIo.readNumber(in);
    }
}
