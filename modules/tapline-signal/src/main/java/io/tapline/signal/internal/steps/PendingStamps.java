package io.tapline.signal.internal.steps;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The timestamps of the samples whose outputs are yet to come. Hidden samples, which fill gaps, have none. */
public final class PendingStamps {
    /** Positions from FROM up to TO have the stamps OFFSET, OFFSET + 1, … periods after ORIGIN. */
    private static final int FROM = 0;

    private static final int TO = 1;
    private static final int ORIGIN = 2;
    private static final int OFFSET = 3;
    private static final int SPAN = 4;
    private static final int MOST_SLACK = 16 * SPAN;

    private final double period;
    private long[] spans = new long[SPAN];
    private int head;
    private int end;
    private int waiting;

    public PendingStamps(double period) {
        this.period = period;
    }

    public void stamp(long position, int count, long origin, long offset) {
        waiting += count;
        int last = end - SPAN;
        // Joined to an earlier origin, a block's stamps would round differently unless the period is whole.
        if (last >= head
                && spans[last + TO] == position
                && (count == 1
                        || TimeRules.isExact(spans[last + OFFSET] + position + count - spans[last + FROM], period))
                && TimeRules.stamp(spans[last + ORIGIN], spans[last + OFFSET] + position - spans[last + FROM], period)
                        == TimeRules.stamp(origin, offset, period)) {
            spans[last + TO] += count;
        } else {
            append(position, count, origin, offset);
        }
    }

    private void append(long position, int count, long origin, long offset) {
        if (end == spans.length) {
            int size = end - head;
            int needed = (size + size / 2) / SPAN * SPAN + SPAN;
            long[] target = spans.length < needed || spans.length > 2 * needed + MOST_SLACK ? new long[needed] : spans;
            System.arraycopy(spans, head, target, 0, size);
            // As in History, a needless store would have the collector scan this sensor.
            if (spans != target) {
                spans = target;
            }
            head = 0;
            end = size;
        }
        spans[end + FROM] = position;
        spans[end + TO] = position + count;
        spans[end + ORIGIN] = origin;
        spans[end + OFFSET] = offset;
        end += SPAN;
    }

    /** Gives up the positions from {@code from} on that make one run, and at most those before {@code limit}. */
    public SampleRun take(long from, long limit, double[] values, int at, int step, int flags) {
        long stampedFrom = head < end ? spans[head + FROM] : Long.MAX_VALUE;
        if (from < stampedFrom) {
            return new SampleRun(
                    from,
                    (int) (Math.min(limit, stampedFrom) - from),
                    values,
                    at,
                    step,
                    0,
                    0,
                    flags | SampleRun.HIDDEN);
        }
        int count = (int) (Math.min(limit, spans[head + TO]) - from);
        SampleRun run = new SampleRun(from, count, values, at, step, spans[head + ORIGIN], spans[head + OFFSET], flags);
        waiting -= count;
        spans[head + FROM] += count;
        spans[head + OFFSET] += count;
        if (spans[head + FROM] == spans[head + TO]) {
            head += SPAN;
        }
        return run;
    }

    /** The first stamp that is yet to be emitted; {@link Long#MAX_VALUE} if there is none. */
    public long earliest() {
        return head == end ? Long.MAX_VALUE : TimeRules.stamp(spans[head + ORIGIN], spans[head + OFFSET], period);
    }

    public int waitingSamples() {
        return waiting;
    }

    public long heapBytes() {
        return 56 + 8L * spans.length;
    }

    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, (end - head) / SPAN);
        for (int span = head; span < end; span += SPAN) {
            StateIo.writeNumber(out, spans[span + FROM] - (span == head ? 0 : spans[span - SPAN + TO]));
            StateIo.writeNumber(out, spans[span + TO] - spans[span + FROM]);
            StateIo.writeNumber(out, spans[span + ORIGIN] - (span == head ? 0 : spans[span - SPAN + ORIGIN]));
            StateIo.writeNumber(out, spans[span + OFFSET]);
        }
    }

    public void read(DataInput in) throws IOException {
        long position = 0;
        long origin = 0;
        for (int left = StateIo.readCount(in); left > 0; left--) {
            position += StateIo.readNumber(in);
            int count = StateIo.readCount(in);
            origin += StateIo.readNumber(in);
            append(position, count, origin, StateIo.readNumber(in));
            position += count;
            waiting += count;
        }
    }
}
