package io.tapline.signal.internal.steps;

import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The output positions that get one flag, as ranges that ascend and do not touch. They are read once, in order. */
public final class PositionRanges {
    private static final long[] NONE = {};

    /** From {@link #head} to {@link #end}: each range's first position, and the first after it. */
    private long[] bounds = NONE;

    private int head;
    private int end;

    public void add(long from, long to) {
        int last = end;
        while (last > head && bounds[last - 2] > to) {
            last -= 2;
        }
        int first = last;
        while (first > head && bounds[first - 1] >= from) {
            first -= 2;
        }
        if (first == last && end == bounds.length) {
            bounds = Arrays.copyOfRange(bounds, head, head + 2 * (end - head) + 2);
            end -= head;
            head = 0;
            add(from, to);
            return;
        }
        long joinedFrom = first == last ? from : Math.min(from, bounds[first]);
        long joinedTo = first == last ? to : Math.max(to, bounds[last - 1]);
        System.arraycopy(bounds, last, bounds, first + 2, end - last);
        end += first + 2 - last;
        bounds[first] = joinedFrom;
        bounds[first + 1] = joinedTo;
    }

    /** Whether the position is marked. Those before it are forgotten. */
    public boolean covers(long position) {
        while (head < end && bounds[head + 1] <= position) {
            head += 2;
            if (head == end) {
                clear();
            }
        }
        return head < end && bounds[head] <= position;
    }

    /** The first position after this one for which {@link #covers} has another answer. */
    public long nextChange(long position) {
        return covers(position) ? bounds[head + 1] : head < end ? bounds[head] : Long.MAX_VALUE;
    }

    /** Makes each range start earlier and end later, or the reverse for negative numbers. */
    public void widen(long earlier, long later) {
        long[] old = Arrays.copyOfRange(bounds, head, end);
        clear();
        for (int i = 0; i < old.length; i += 2) {
            if (old[i] - earlier < old[i + 1] + later) {
                add(old[i] - earlier, old[i + 1] + later);
            }
        }
    }

    public void clear() {
        bounds = NONE;
        head = 0;
        end = 0;
    }

    public long heapBytes() {
        return 40 + 8L * bounds.length;
    }

    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, (end - head) / 2);
        for (int i = head; i < end; i++) {
            StateIo.writeNumber(out, bounds[i] - (i == head ? 0 : bounds[i - 1]));
        }
    }

    public void read(DataInput in) throws IOException {
        long to = 0;
        for (int left = StateIo.readCount(in); left > 0; left--) {
            long from = to + StateIo.readNumber(in);
            to = from + StateIo.readNumber(in);
            add(from, to);
        }
    }
}
