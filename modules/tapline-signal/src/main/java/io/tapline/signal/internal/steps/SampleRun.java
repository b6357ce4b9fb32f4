package io.tapline.signal.internal.steps;

import io.tapline.signal.internal.time.TimeRules;
import org.jspecify.annotations.Nullable;

/**
 * What passes from step to step: consecutive samples of a segment, with the same flags. A
 * sample's <i>position</i> is its number in its segment.
 *
 * @param position the first one's number in its segment
 * @param values from index {@code from} on, the values of those positions that are multiples of {@code step}
 * @param step above 1 only behind the last stage, with decimate
 * @param origin a stamp, which the first position is {@code offset} periods after
 * @param stamps null if the timestamps are evenly spaced; otherwise it lists them, from index {@code offset} on
 */
public record SampleRun(
        long position,
        int count,
        double[] values,
        int from,
        int step,
        long origin,
        long offset,
        int flags,
        long @Nullable [] stamps) {
    /** The values depend on the extension at a segment's start or end. */
    public static final int EDGE = 1;

    /** The values depend on a sample that was interpolated or replaced. */
    public static final int FILLED = 2;

    /** The values take part in computing, but have no stamps and are not emitted. */
    public static final int HIDDEN = 4;

    /** A run with evenly spaced timestamps. */
    public SampleRun(
            long position, int count, double[] values, int from, int step, long origin, long offset, int flags) {
        this(position, count, values, from, step, origin, offset, flags, null);
    }

    /** The first multiple of {@code step} from {@code position} on. */
    public static long keptFrom(long position, int step) {
        return step == 1 ? position : (position + step - 1) / step * step;
    }

    /** How many multiples of {@code step} there are from one position up to another. */
    public static int keptBetween(long from, long to, int step) {
        return (int) (step == 1 ? to - from : (keptFrom(to, step) - keptFrom(from, step)) / step);
    }

    /** The same positions, timestamps and flags with other values, which start at index 0. */
    public SampleRun withValues(double[] results) {
        return part(0, count, results, 0, flags);
    }

    /** So many of the positions and their timestamps, from the {@code first}-th on, with other values and flags. */
    public SampleRun part(int first, int length, double[] results, int resultsFrom, int newFlags) {
        return new SampleRun(
                position + first, length, results, resultsFrom, step, origin, offset + first, newFlags, stamps);
    }

    /** The same samples at other positions. */
    public SampleRun at(long newPosition) {
        return new SampleRun(newPosition, count, values, from, step, origin, offset, flags, stamps);
    }

    /** One result with a stamp of its own. */
    public static SampleRun single(long stamp, double value, int flags) {
        return new SampleRun(0, 1, new double[] {value}, 0, 1, stamp, 0, flags);
    }

    public boolean is(int flag) {
        return (flags & flag) != 0;
    }

    /** How many values there are. */
    public int kept() {
        return keptBetween(position, position + count, step);
    }

    /** The stamp of the run's {@code index}-th position. */
    public long stamp(int index, double period) {
        return stamps == null ? TimeRules.stamp(origin, offset + index, period) : stamps[(int) offset + index];
    }
}
