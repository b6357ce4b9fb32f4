package io.tapline.signal.internal.output;

import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.time.TimeRules;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * One sensor's outputs from one batch, which can be read as samples or as blocks. The values are reused after the
 * call that hands them over.
 *
 * @param period from one position to the next, in nanoseconds; 0 if the stamps are uneven
 * @param step periods from one output to the next
 */
public record OutputBatch(String sensor, double period, int step, double[] values, List<OutputSpan> spans) {
    public void forEachSample(Consumer<Sample> action) {
        for (OutputSpan span : spans) {
            for (int i = 0; i < span.count(); i++) {
                action.accept(new Sample(sensor, stamp(span, i), values[span.from() + i], span.edge(), span.filled()));
            }
        }
    }

    /**
     * A block ends at a gap, where the flags change, and where the stamps leave its grid.
     *
     * @param actionCopies whether the action keeps only copies, so that a block may share the values
     */
    public void forEachBlock(Consumer<SampleBlock> action, boolean actionCopies) {
        int next = 0;
        while (next < spans.size()) {
            OutputSpan first = spans.get(next++);
            int count = first.count();
            while (next < spans.size() && joins(first, count, spans.get(next))) {
                count += spans.get(next++).count();
            }
            double[] block = actionCopies && count == values.length
                    ? values
                    : Arrays.copyOfRange(values, first.from(), first.from() + count);
            action.accept(new SampleBlock(sensor, stamp(first, 0), block, period * step, first.edge(), first.filled()));
        }
    }

    /** Input blocks keep their own stamps, but single samples with jitter would each make a block. */
    private boolean joins(OutputSpan first, int count, OutputSpan next) {
        double error = Math.abs(TimeRules.between(stamp(first, count), stamp(next, 0)));
        return next.from() == first.from() + count
                && next.edge() == first.edge()
                && next.filled() == first.filled()
                && error <= (next.count() == 1 ? period / 2 : 1);
    }

    private long stamp(OutputSpan span, int index) {
        return TimeRules.stamp(span.origin(), span.offset() + (long) index * step, period);
    }
}
