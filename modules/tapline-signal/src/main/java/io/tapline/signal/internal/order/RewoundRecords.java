package io.tapline.signal.internal.order;

import io.tapline.signal.internal.order.Fingerprints.Likeness;
import io.tapline.signal.internal.time.TimeRules;

/**
 * Records that have stepped far back, and the evidence on why. Those that do not carry on for max-disorder are strays.
 * Those that do are a repeat if they match the {@link Fingerprints} of the past, and otherwise a clock that was reset.
 */
final class RewoundRecords<T> {
    /** With no period, fewer records than this that pass fingerprints by may just be late. */
    private static final int ENOUGH_FOR_A_NEW_CLOCK = 16;

    private final TimeRules rules;
    private final Fingerprints past;
    final RecordBatch<T> records;

    /** They have run for max-disorder, and wait only for evidence. */
    boolean carriedOn;

    /** Those before them, which there was no room to keep, were a repeat. */
    boolean followRepeat;

    RewoundRecords(TimeRules rules, Fingerprints past, RecordBatch<T> records) {
        this.rules = rules;
        this.past = past;
        this.records = records;
    }

    long lastStamp() {
        int last = records.size() - 1;
        return rules.stamp(records.time(last), records.count(last) - 1);
    }

    /** Whether a record steps far back from these too. */
    boolean areLeftBy(long time) {
        return time < lastStamp() && !rules.areNear(time, lastStamp());
    }

    /** Adds a record, and tells whether that settles that the clock was reset. */
    boolean showResetWith(RecordBatch<T> source, int record) {
        long before = records.size() == 0 ? source.time(record) : lastStamp();
        records.add(source, record);
        // A sample that has been overtaken may yet come, and match.
        long judged = lastStamp() - (long) rules.maxDisorder();
        boolean hasNews = carriedOn ? past.anyBetween(before - (long) rules.maxDisorder(), judged) : carryOn(before);
        carriedOn |= hasNews;
        if (!carriedOn || !(hasNews || records.size() == ENOUGH_FOR_A_NEW_CLOCK)) {
            return false;
        }
        return !past.awaits(records.time(0)) || likeness(judged) == Likeness.DIFFERENT;
    }

    /** Two stamps far apart may both be strays; three that rise are a sensor that pauses between its records. */
    private boolean carryOn(long before) {
        boolean jumps = !rules.isEven() || !rules.areNear(before, records.time(records.size() - 1));
        return span() > 0 && span() >= rules.maxDisorder() && (!jumps || records.size() > 2);
    }

    private double span() {
        return TimeRules.between(records.time(0), records.time(records.size() - 1));
    }

    /** The verdict when no more evidence can come. With none, nothing is thrown away. */
    boolean areReset() {
        return span() > 0 && likeness() != Likeness.SAME && (rules.isEven() || records.size() > 2);
    }

    /** The verdict when a record comes that is not one of them. */
    boolean areResetBefore(RecordBatch<T> source, int record) {
        Likeness likeness = likenessWith(source, record);
        if (likeness != Likeness.UNKNOWN) {
            return likeness == Likeness.DIFFERENT;
        }
        // New samples would have taken as long as they last.
        long time = source.time(record);
        boolean noTimeHasPassed = past.sinceLast(time) < span() || past.isNearLast(time);
        return areReset() && !(isAfterPast(source, record) && noTimeHasPassed);
    }

    /** Whether the record has a sample beyond the last one that was accepted. */
    boolean isAfterPast(RecordBatch<T> source, int record) {
        return past.isAfterLast(rules.stamp(source.time(record), source.count(record) - 1));
    }

    Likeness likeness() {
        return likeness(Long.MAX_VALUE);
    }

    /** A block that overlaps the last sample is evidence too. */
    Likeness likenessWith(RecordBatch<T> source, int record) {
        if (!isAfterPast(source, record) || past.isAfterLast(source.time(record))) {
            return likeness();
        }
        records.add(source, record);
        Likeness likeness = likeness();
        records.truncate(records.size() - 1);
        return likeness;
    }

    private Likeness likeness(long upTo) {
        Likeness found = past.compare(records, upTo);
        if (found != Likeness.UNKNOWN || followRepeat) {
            return found == Likeness.UNKNOWN ? Likeness.SAME : found;
        }
        // A new clock with no period never hits the old stamps.
        boolean passesBy = !rules.isEven()
                && records.size() >= ENOUGH_FOR_A_NEW_CLOCK
                && past.anyBetween(records.time(0), Math.min(upTo, lastStamp()));
        return passesBy ? Likeness.DIFFERENT : Likeness.UNKNOWN;
    }
}
