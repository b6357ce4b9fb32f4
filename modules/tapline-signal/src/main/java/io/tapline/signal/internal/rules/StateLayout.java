package io.tapline.signal.internal.rules;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Grid;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowGroup;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a rule that decide which steps a sensor has, and so how its state is read. It is stored at the head of that
 * state. After a restart, a segment carries on under any rule with the same layout.
 *
 * @param period of the input, in nanoseconds; 0 without a rate
 * @param wrapLow equal to {@code wrapHigh} if the values are no angles
 * @param counter whether a counter's resets are undone
 * @param steps all that keeps state behind the spacing
 */
public record StateLayout(
        double period,
        @Nullable Grid grid,
        boolean inputStamps,
        double wrapLow,
        double wrapHigh,
        boolean counter,
        List<StepStage.Key> steps) {
    /** The latest version of the stored format. It is written only for a layout that format 2 cannot name. */
    public static final int FORMAT = 3;

    /** Format 1 has no version and starts with the period, whose first bit is 0. In later ones that bit is 1. */
    private static final int VERSIONED = 0x80;

    /** Their numbers are stored. */
    private static final List<Grid> GRIDS = List.of(Grid.LINEAR, Grid.HOLD, Grid.MEAN);

    private static final int GRID_BITS = 3;
    private static final int INPUT_STAMPS = 4;
    private static final int WRAPS = 8;
    private static final int COUNTER = 16;
    private static final int NO_RATE = 32;

    /** A layout as it was read, and the format of what follows it. */
    public record Stored(StateLayout layout, int format) {}

    static StateLayout of(StageList stages, StreamOptions options) {
        return new StateLayout(
                TimeRules.periodOf(stages.rateHz()),
                options.grid().orElse(null),
                options.grid().isPresent() && options.stamps() == StreamOptions.Stamps.INPUT,
                options.wrapLow().orElse(0),
                options.wrapHigh().orElse(0),
                options.counter(),
                FusedStages.of(stages, options).keys());
    }

    /** Format 2 knows only groups of windows and resamplers, and stores no length before their state. */
    static boolean isInFormat2(StepStage.Key step) {
        return step.equals(WindowGroup.KEY) || step.type().equals(Resample.TYPE);
    }

    public boolean wraps() {
        return wrapLow < wrapHigh;
    }

    public void write(DataOutput out) throws IOException {
        int options = (grid == null ? 0 : 1 + GRIDS.indexOf(grid))
                | (inputStamps ? INPUT_STAMPS : 0)
                | (wraps() ? WRAPS : 0)
                | (counter ? COUNTER : 0)
                | (period == 0 ? NO_RATE : 0);
        boolean isFormat2 =
                (options & (COUNTER | NO_RATE)) == 0 && steps.stream().allMatch(StateLayout::isInFormat2);
        out.writeByte(VERSIONED | (isFormat2 ? 2 : FORMAT));
        if (isFormat2) {
            out.writeDouble(period);
        }
        out.writeByte(options);
        if (!isFormat2 && period > 0) {
            out.writeDouble(period);
        }
        if (wraps()) {
            out.writeDouble(wrapLow);
            out.writeDouble(wrapHigh);
        }
        if (isFormat2) {
            StepKeys.writeFormat2(out, steps);
        } else {
            StepKeys.write(out, steps);
        }
    }

    public static Stored read(DataInput in) throws IOException {
        int first = in.readUnsignedByte();
        if (first < VERSIONED) {
            long bits = first;
            for (int i = 1; i < Double.BYTES; i++) {
                bits = bits << Byte.SIZE | in.readUnsignedByte();
            }
            double period = Double.longBitsToDouble(bits);
            return new Stored(new StateLayout(period, null, false, 0, 0, false, List.of(WindowGroup.KEY)), 1);
        }
        int format = first - VERSIONED;
        if (format > FORMAT) {
            throw new IOException("a sensor's state has Tapline's format " + format
                    + ", and this release reads up to format " + FORMAT);
        }
        double period = format == 2 ? in.readDouble() : 0;
        int options = in.readByte();
        if (format > 2 && (options & NO_RATE) == 0) {
            period = in.readDouble();
        }
        double low = (options & WRAPS) == 0 ? 0 : in.readDouble();
        double high = (options & WRAPS) == 0 ? 0 : in.readDouble();
        List<StepStage.Key> steps = format == 2 ? StepKeys.readFormat2(in) : StepKeys.read(in);
        Grid grid = (options & GRID_BITS) == 0 ? null : GRIDS.get((options & GRID_BITS) - 1);
        return new Stored(
                new StateLayout(
                        period, grid, (options & INPUT_STAMPS) != 0, low, high, (options & COUNTER) != 0, steps),
                format);
    }
}
