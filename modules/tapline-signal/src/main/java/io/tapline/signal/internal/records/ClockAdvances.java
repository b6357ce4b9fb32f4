package io.tapline.signal.internal.records;

import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The last two records that have moved a sensor's clock forward. They tell when a field has stopped coming. It takes
 * two, since one alone may have a wrong timestamp.
 */
final class ClockAdvances {
    private long lastTurn;
    private long lastStamp;
    private long previousTurn;
    private long previousStamp;

    void note(WaitingRecord<?> record) {
        if (record.turn > lastTurn) {
            previousTurn = lastTurn;
            previousStamp = lastStamp;
            lastTurn = record.turn;
            lastStamp = record.stamp();
        }
    }

    /** Whether the clock has moved on without the field, by more than its segment can bridge. */
    boolean hasLeft(FieldStream<?> field) {
        return hasLeft(field, field.longestStep());
    }

    /**
     * Without a rate, a field may be absent for long and keep its segment. Its records must not wait so long to be sorted,
     * so the sensor's clock ends that wait.
     */
    void endWaitIfAbsent(FieldStream<?> field) {
        if (!field.rule.time().hasRate() && hasLeft(field, field.rule.time().maxDisorder())) {
            // The earlier of the two is the safer, should one be far ahead.
            field.endWaitAt(Math.min(previousStamp, lastStamp));
        }
    }

    private boolean hasLeft(FieldStream<?> field, double nanos) {
        return field.isLeftBehindBy(lastTurn, lastStamp, nanos)
                && field.isLeftBehindBy(previousTurn, previousStamp, nanos);
    }

    void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, lastTurn);
        out.writeLong(lastStamp);
        StateIo.writeNumber(out, previousTurn);
        out.writeLong(previousStamp);
    }

    void read(DataInput in) throws IOException {
        lastTurn = StateIo.readNumber(in);
        lastStamp = in.readLong();
        previousTurn = StateIo.readNumber(in);
        previousStamp = in.readLong();
    }
}
