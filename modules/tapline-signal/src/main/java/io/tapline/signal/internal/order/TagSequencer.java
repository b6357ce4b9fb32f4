package io.tapline.signal.internal.order;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.time.TimeRules;

/**
 * Orders the readings of a sensor whose rule has no rate. Unless max-disorder is set, a reading comes out at once, so one
 * with a wrong stamp far ahead is known only by the readings after it. That stamp is then forgotten, and they go on.
 */
final class TagSequencer<T> extends UnevenSequencer<T> {
    /** Tags come in large numbers, so each remembers few stamps. */
    private static final int REMEMBERED = 4;

    /** Fewer readings in a row that lie before the latest one have only been overtaken by it. */
    private static final int READINGS_AGAINST_A_STRAY = 3;

    TagSequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        super(rules, health, output, REMEMBERED);
    }

    @Override
    boolean admits(RecordBatch<T> records, int record) {
        if (records.count(record) > 1) {
            refuse(records, record, StampFault.BLOCK_WITHOUT_RATE);
        }
        return records.count(record) == 1;
    }

    @Override
    int takeSteady(RecordBatch<T> records, int from) {
        if (rules.maxDisorder() > 0 || remembered() == 0 || rewound() != null || earliestHeld() != Long.MAX_VALUE) {
            return from;
        }
        int to = from;
        for (; to < records.size() && records.count(to) == 1; to++) {
            double step = TimeRules.between(recentStamp(0), records.time(to));
            if (step <= 0 || step > rules.longestFilledStep()) {
                break;
            }
            remember(records.time(to), records.value(to, 0));
        }
        if (to > from) {
            handOnSteady(records, from, to);
        }
        return to;
    }

    /** A reading between two accepted ones is no resend. Either it was overtaken, or the later stamps were wrong. */
    @Override
    void forgetStraysAfter(long time) {
        int strays = 0;
        while (strays < remembered() && recentStamp(strays) > time) {
            strays++;
        }
        if (strays == 0 || strays == REMEMBERED) {
            return;
        }
        long lastGood = strays < remembered() ? recentStamp(strays) : Long.MIN_VALUE;
        int waiting = risingBetween(lastGood, time);
        boolean isFarAhead = !rules.areNear(time, recentStamp(strays - 1));
        if (lastGood < time && (isFarAhead || waiting + 1 >= READINGS_AGAINST_A_STRAY)) {
            int count = strays;
            resumeAfter(lastGood, waiting, () -> forgetLatest(count));
        }
    }

    /** How many of the latest rewound readings rise from one stamp to the other. */
    private int risingBetween(long after, long before) {
        RewoundRecords<T> rewound = rewound();
        int count = 0;
        long later = before;
        while (rewound != null && count < rewound.records.size()) {
            long time = rewound.records.time(rewound.records.size() - 1 - count);
            if (time <= after || time >= later) {
                break;
            }
            later = time;
            count++;
        }
        return count;
    }

    /** No stamp is known to be due, so none can be called stray. */
    @Override
    StampFault faultOf(long stamp) {
        StampFault fault = super.faultOf(stamp);
        return fault == StampFault.FAR_BEHIND ? StampFault.AFTER_THE_WAIT : fault;
    }
}
