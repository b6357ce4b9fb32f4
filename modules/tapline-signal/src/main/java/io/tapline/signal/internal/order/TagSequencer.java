package io.tapline.signal.internal.order;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.time.TimeRules;
import java.util.concurrent.TimeUnit;

/**
 * Orders the readings of a sensor whose rule has no rate. Unless max-disorder is set, a reading comes out at once, so one
 * with a wrong stamp far ahead is known only by the readings after it. Those then start a new segment.
 */
final class TagSequencer<T> extends UnevenSequencer<T> {
    /** Tags come in large numbers, so each remembers few stamps. */
    private static final int REMEMBERED = 4;

    /** Fewer readings in a row that lie before the latest one have only been overtaken by it. */
    private static final int READINGS_AGAINST_A_STRAY = 3;

    /** No reading is overtaken by one that is this much later, so a single one is then enough. */
    private static final long SURELY_STRAY_NANOS = TimeUnit.DAYS.toNanos(1);

    TagSequencer(TimeRules rules, SensorHealth health, Output<T> output) {
        super(rules, health, output, REMEMBERED);
    }

    @Override
    boolean admits(RecordBatch<T> records, int record) {
        if (records.count(record) > 1) {
            rejectAll(records, record, StampFault.BLOCK_WITHOUT_RATE);
        }
        return records.count(record) == 1;
    }

    /** Readings that follow a stray stamp are no rewind, so {@code on-rewind: reject} does not apply to them. */
    @Override
    boolean mayRestartAt(long time) {
        return rules.restarts() || (remembered() > 1 && recentStamp(1) < time && time < recentStamp(0));
    }

    /** Readings that rise between two accepted ones cannot be a resend, since no reading was ever accepted there. */
    @Override
    boolean showWrongPast(RecordBatch<T> rewound) {
        long first = rewound.time(0);
        long last = lastStamp(rewound);
        for (int age = 0; age < remembered() && last < recentStamp(age); age++) {
            if (age + 1 < remembered() ? recentStamp(age + 1) < first : remembered() < REMEMBERED) {
                boolean isFarAhead = TimeRules.between(last, recentStamp(age)) > SURELY_STRAY_NANOS;
                return (isFarAhead && age + 1 < remembered())
                        || (rewound.size() >= READINGS_AGAINST_A_STRAY && first < last);
            }
        }
        return false;
    }
}
