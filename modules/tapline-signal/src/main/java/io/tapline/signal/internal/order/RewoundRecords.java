package io.tapline.signal.internal.order;

import io.tapline.signal.internal.order.Fingerprints.Match;
import io.tapline.signal.internal.time.TimeRules;

/**
 * Records whose timestamps have stepped far back, kept until it is clear why. If they do not continue for
 * max-disorder, their timestamps were wrong. If they do, they are a resend when they match the {@link Fingerprints} of
 * the past, and otherwise the sensor's clock was reset.
 */
final class RewoundRecords<T> {
    /** Without a fixed rate, a few records that hit no fingerprint may just be late. This many show a new clock. */
    private static final int ENOUGH_FOR_A_NEW_CLOCK = 16;

    private final TimeRules rules;
    private final Fingerprints past;
    final RecordBatch<T> records;

    /** Whether they have continued for max-disorder, and only wait to meet a fingerprint. */
    boolean carriedOn;

    /** Whether they follow a part of a resend that was rejected already, because it was too long to keep. */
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

    /** Whether a record steps far back from these too. Without a rate, it must lie before them all. */
    boolean areLeftBy(long time) {
        return rules.hasRate()
                ? time < lastStamp() && !rules.areNear(time, lastStamp())
                : TimeRules.between(time, records.time(0)) > rules.maxDisorder();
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
        return !past.awaits(records.time(0)) || match(judged) == Match.DIFFERENT;
    }

    /** Two stamps far apart may both be strays; three that rise are a sensor that pauses between its records. */
    private boolean carryOn(long before) {
        boolean jumps = !rules.isEven() || !rules.areNear(before, records.time(records.size() - 1));
        return span() > 0 && span() >= rules.maxDisorder() && (!jumps || records.size() > 2);
    }

    private double span() {
        return TimeRules.between(records.time(0), records.time(records.size() - 1));
    }

    /**
     * Decides when no more records will come. Without evidence of a resend it is a reset, so that no data is thrown
     * away.
     */
    boolean areReset() {
        return span() > 0 && match() != Match.SAME && (rules.isEven() || records.size() > 2);
    }

    /** Decides when a record comes that does not continue these. */
    boolean areResetBefore(RecordBatch<T> source, int record) {
        Match match = matchWith(source, record);
        if (match != Match.UNKNOWN) {
            return match == Match.DIFFERENT;
        }
        // A resend is sent in no time. If these were new samples, the old clock would have moved on by their duration.
        long time = source.time(record);
        boolean noTimeHasPassed = past.sinceLast(time) < span() || past.isNearLast(time);
        // A tag's few fingerprints miss many short resends, so there a further step back proves nothing either.
        return areReset() && !((isAfterPast(source, record) || !rules.hasRate()) && noTimeHasPassed);
    }

    /** Whether the record has a sample beyond the last one that was accepted. */
    boolean isAfterPast(RecordBatch<T> source, int record) {
        return past.isAfterLast(rules.stamp(source.time(record), source.count(record) - 1));
    }

    Match match() {
        return match(Long.MAX_VALUE);
    }

    /** A block that overlaps the last sample is evidence too. */
    Match matchWith(RecordBatch<T> source, int record) {
        if (!isAfterPast(source, record) || past.isAfterLast(source.time(record))) {
            return match();
        }
        records.add(source, record);
        Match match = match();
        records.truncate(records.size() - 1);
        return match;
    }

    private Match match(long upTo) {
        Match found = past.compare(records, upTo);
        if (found != Match.UNKNOWN || followRepeat) {
            return found == Match.UNKNOWN ? Match.SAME : found;
        }
        // Without a fixed rate, a new clock never hits the old timestamps, so passing them by is the evidence.
        boolean passesBy = !rules.isEven()
                && records.size() >= ENOUGH_FOR_A_NEW_CLOCK
                && past.anyBetween(records.time(0), Math.min(upTo, lastStamp()));
        return passesBy ? Match.DIFFERENT : Match.UNKNOWN;
    }
}
