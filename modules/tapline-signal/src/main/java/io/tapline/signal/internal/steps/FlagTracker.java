package io.tapline.signal.internal.steps;

import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Gives an output the flags {@code edge} and {@code filled} of every input sample that it depends on. */
public final class FlagTracker {
    private final PositionRanges edge = new PositionRanges();
    private final PositionRanges filled = new PositionRanges();

    /** How many earlier and later inputs an output depends on. */
    private final long back;

    private final long ahead;

    public FlagTracker(long back, long ahead) {
        this.back = back;
        this.ahead = ahead;
    }

    public void note(SampleRun input) {
        if (input.is(SampleRun.EDGE)) {
            edge.add(input.position() - ahead, input.position() + input.count() + back);
        }
        if (input.is(SampleRun.FILLED)) {
            filled.add(input.position() - ahead, input.position() + input.count() + back);
        }
    }

    /** Notes that the input at this position lies outside the segment, so that the outputs near it are edges. */
    public void extended(long position) {
        edge.add(position - ahead, position + 1 + back);
    }

    /** The outputs that are flagged as filled, for a stage that replaces samples. */
    public PositionRanges filled() {
        return filled;
    }

    /** The flags of an output. Outputs are asked for in order. */
    public int at(long position) {
        return (edge.covers(position) ? SampleRun.EDGE : 0) | (filled.covers(position) ? SampleRun.FILLED : 0);
    }

    /** The first later output that may have other flags. */
    public long nextChange(long position) {
        return Math.min(edge.nextChange(position), filled.nextChange(position));
    }

    public void clear() {
        edge.clear();
        filled.clear();
    }

    public long heapBytes() {
        return 40 + edge.heapBytes() + filled.heapBytes();
    }

    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, back);
        StateIo.writeNumber(out, ahead);
        edge.write(out);
        filled.write(out);
    }

    /** The flags may have been spread for stages of another length. */
    public void read(DataInput in) throws IOException {
        long later = back - StateIo.readNumber(in);
        long earlier = ahead - StateIo.readNumber(in);
        edge.read(in);
        filled.read(in);
        if (earlier != 0 || later != 0) {
            edge.widen(earlier, later);
            filled.widen(earlier, later);
        }
    }

    /** State format 1 has the filled inputs. */
    public void readFormat1(DataInput in) throws IOException {
        filled.read(in);
        filled.widen(ahead, back);
    }
}
