package io.tapline.signal.internal.resample;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.EpochGrid;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** For each output of a resampler that is yet to be computed, its fractional position among the input samples. */
final class OutputPositions implements SmoothedClock.Listener {
    /** Outputs at the positions {@code knot + start + i·step}, for i from {@code done} up to {@code count}. */
    static final class Span {
        long knot;
        double start;
        double step;
        long count;
        long done;

        private void set(long knot, double start, double step, long count, long done) {
            this.knot = knot;
            this.start = start;
            this.step = step;
            this.count = count;
            this.done = done;
        }

        /** The position at or just before the i-th output. */
        long position(long i) {
            return knot + (long) (start + i * step);
        }

        /** How many of the outputs that are left lie before a position. */
        long before(long limit) {
            if (position(count - 1) < limit) {
                return count - done;
            }
            long i = (long) Math.max((double) done, (limit - knot - start) / step - 1);
            while (position(i) < limit) {
                i++;
            }
            return i - done;
        }
    }

    /** Enough for one piece of input. */
    private static final int MOST_SPARE = Step.PIECE / SmoothedClock.KNOT_SPACING;

    private final EpochGrid ticks;
    private final ArrayDeque<Span> spare;
    private final ArrayDeque<Span> spans = new ArrayDeque<>(4);

    /** The first tick that no span has, and its stamp. */
    private long tick;

    private long stamp;

    /** A thread's sensors share their {@code spare} spans, of which a block needs one for each knot. */
    OutputPositions(EpochGrid ticks, ArrayDeque<Span> spare) {
        this.spare = spare;
        this.ticks = ticks;
    }

    void restartAt(long firstTick) {
        spans.clear();
        moveTo(firstTick);
    }

    private void moveTo(long next) {
        tick = next;
        stamp = ticks.stamp(next);
    }

    @Override
    public void passed(long knot, long base, double fraction, double nanos) {
        double wait = TimeRules.between(base, stamp) - fraction;
        if (Math.max(0, wait) < nanos) {
            double perNano = SmoothedClock.KNOT_SPACING / nanos;
            long count = (long) Math.ceil((nanos - wait) / ticks.period());
            addSpan().set(knot, Math.max(0, wait) * perNano, ticks.period() * perNano, count, 0);
            moveTo(tick + count);
        }
    }

    private Span addSpan() {
        Span span = spare.isEmpty() ? new Span() : spare.removeLast();
        spans.add(span);
        return span;
    }

    /** The earliest span that has outputs left. */
    @Nullable
    Span first() {
        Span first = spans.peek();
        while (first != null && first.done == first.count) {
            spans.remove();
            if (spare.size() < MOST_SPARE) {
                spare.add(first);
            }
            first = spans.peek();
        }
        return first;
    }

    long heapBytes() {
        return 96 + 64L * spans.size();
    }

    void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, tick);
        StateIo.writeNumber(out, spans.size());
        for (Span span : spans) {
            StateIo.writeNumber(out, span.knot);
            out.writeDouble(span.start);
            out.writeDouble(span.step);
            StateIo.writeNumber(out, span.count);
            StateIo.writeNumber(out, span.done);
        }
    }

    void read(DataInput in) throws IOException {
        restartAt(StateIo.readNumber(in));
        for (int left = StateIo.readCount(in); left > 0; left--) {
            addSpan()
                    .set(
                            StateIo.readNumber(in),
                            in.readDouble(),
                            in.readDouble(),
                            StateIo.readNumber(in),
                            StateIo.readNumber(in));
        }
    }
}
