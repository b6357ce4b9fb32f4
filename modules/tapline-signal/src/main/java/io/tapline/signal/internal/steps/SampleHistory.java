package io.tapline.signal.internal.steps;

import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The raw values that outputs still need, by their position in the segment, side by side in one array. */
public final class SampleHistory {
    /** Beyond twice its values, the array keeps this much room. */
    private static final int MOST_SLACK = 64;

    // These references are assigned only when they change: each assignment makes the garbage collector scan this
    // sensor at its next run.
    private double[] own = {};
    private double[] borrowed = own;
    private boolean borrows;

    /** The position of the array's first cell. */
    private long base;

    private long start;
    private long end;

    /** Empty, and about to take the value at {@code position}. */
    public void restartAt(long position) {
        own = new double[0];
        borrows = false;
        base = position;
        start = position;
        end = position;
    }

    public long start() {
        return start;
    }

    public long end() {
        return end;
    }

    public double[] array() {
        return borrows ? borrowed : own;
    }

    public int indexOf(long position) {
        return (int) (position - base);
    }

    public double at(long position) {
        return array()[indexOf(position)];
    }

    public void append(double value) {
        reserve(1);
        array()[indexOf(end++)] = value;
    }

    public void append(double[] block, int from, int count) {
        if (count == 1) {
            append(block[from]);
            return;
        }
        reserve(count);
        System.arraycopy(block, from, array(), indexOf(end), count);
        end += count;
    }

    /** Repeats {@code value} after what is there, up to {@code position}. */
    public void extendTo(long position, double value) {
        while (end < position) {
            append(value);
        }
    }

    /** Repeats {@code value} from {@code position} up to what is there. */
    public void extendBackTo(long position, double value) {
        long oldStart = start;
        moveTo(new double[(int) (end - position)], position);
        Arrays.fill(own, 0, indexOf(oldStart), value);
        start = position;
    }

    /** The last value always stays, since a segment's end is extended with it. */
    public void dropBefore(long position) {
        start = Math.max(start, Math.min(position, end - 1));
    }

    /** Moves to {@code workspace} until {@link #returnWorkspace}, so that a large batch does not grow this sensor's array. */
    public void borrowWorkspace(double[] workspace) {
        if (!borrows && end - start < workspace.length) {
            copyTo(workspace, start);
            borrows = true;
            if (borrowed != workspace) {
                borrowed = workspace;
            }
        }
    }

    /** Leaves a borrowed array, or one that is far too large. */
    public void returnWorkspace() {
        int size = (int) (end - start);
        if (own.length < size || own.length > 2 * size + MOST_SLACK) {
            moveTo(new double[size], start);
        } else if (borrows) {
            copyTo(own, start);
            borrows = false;
        }
    }

    public long heapBytes() {
        return 64 + 8L * own.length;
    }

    private void reserve(int count) {
        double[] values = array();
        if (indexOf(end) + count > values.length) {
            int needed = (int) (end - start) + count;
            if (needed + needed / 8 <= values.length) {
                copyTo(values, start);
            } else {
                moveTo(new double[needed + needed / 4 + 8], start);
            }
        }
    }

    private void moveTo(double[] newOwn, long newBase) {
        copyTo(newOwn, newBase);
        own = newOwn;
        borrows = false;
    }

    private void copyTo(double[] target, long newBase) {
        System.arraycopy(array(), indexOf(start), target, (int) (start - newBase), (int) (end - start));
        base = newBase;
    }

    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, start);
        StateIo.writeDoubles(out, array(), indexOf(start), (int) (end - start));
    }

    public void read(DataInput in) throws IOException {
        start = StateIo.readNumber(in);
        base = start;
        own = StateIo.readDoubles(in);
        borrows = false;
        end = start + own.length;
    }
}
