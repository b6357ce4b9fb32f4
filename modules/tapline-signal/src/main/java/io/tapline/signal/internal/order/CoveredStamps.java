package io.tapline.signal.internal.order;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Remembers which times a sensor's accepted samples have covered: the last timestamp, and the latest gaps before it.
 * That tells a duplicate from a sample that comes too late for its gap.
 */
final class CoveredStamps {
    private static final int HOLES = 8;
    private static final long[] NO_HOLES = {};

    private final TimeRules rules;

    /** The size of the last accepted record; 0 before the first. */
    private int lastCount;

    private long last;

    /** Nothing is known of the gaps before this timestamp. */
    private long knownSince;

    /** The stamps on either side of each hole, oldest first. */
    private long[] holes = NO_HOLES;

    CoveredStamps(TimeRules rules) {
        this.rules = rules;
    }

    boolean hasStarted() {
        return lastCount > 0;
    }

    long last() {
        return last;
    }

    double error(long time) {
        return rules.error(last, time);
    }

    boolean isFollowedBy(long time, int count) {
        return hasStarted() && rules.isNext(error(time), Math.max(count, lastCount));
    }

    /** Notes that samples are missing before {@code time}, or that there were none yet. */
    void jumpTo(long time) {
        if (!hasStarted()) {
            knownSince = time;
            return;
        }
        int forgotten = holes.length < 2 * HOLES ? 0 : 2;
        if (forgotten > 0) {
            knownSince = holes[1];
        }
        holes = Arrays.copyOfRange(holes, forgotten, holes.length + 2);
        holes[holes.length - 2] = last;
        holes[holes.length - 1] = time;
    }

    void advance(long time, int count) {
        last = rules.stamp(time, count - 1);
        lastCount = count;
    }

    void clear() {
        lastCount = 0;
        holes = NO_HOLES;
    }

    /** Why a sample cannot be used that is neither the next one nor later than that. */
    StampFault faultOf(long time) {
        double half = rules.period() / 2;
        if (!hasStarted()) {
            return StampFault.FAR_BEHIND;
        }
        if (TimeRules.between(last, time) > half) {
            return StampFault.OFF_THE_GRID;
        }
        if (time == last) {
            return StampFault.REPEATED;
        }
        // The last stamp of a block is only computed, so a stamp just after it may well belong to the same sample.
        if (time > last && lastCount == 1) {
            return StampFault.TOO_SOON;
        }
        if (TimeRules.between(time, knownSince) > half) {
            return rules.areNear(time, knownSince) ? StampFault.AFTER_THE_WAIT : StampFault.FAR_BEHIND;
        }
        for (int i = 0; i < holes.length; i += 2) {
            if (TimeRules.between(holes[i], time) > half && TimeRules.between(time, holes[i + 1]) > half) {
                return StampFault.AFTER_THE_WAIT;
            }
        }
        return StampFault.COVERED;
    }

    void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, lastCount);
        out.writeLong(last);
        out.writeLong(knownSince);
        StateIo.writeNumber(out, holes.length);
        for (long stamp : holes) {
            out.writeLong(stamp);
        }
    }

    void read(DataInput in) throws IOException {
        lastCount = StateIo.readCount(in);
        last = in.readLong();
        knownSince = in.readLong();
        int stamps = StateIo.readCount(in);
        holes = stamps == 0 ? NO_HOLES : new long[stamps];
        for (int i = 0; i < holes.length; i++) {
            holes[i] = in.readLong();
        }
    }
}
