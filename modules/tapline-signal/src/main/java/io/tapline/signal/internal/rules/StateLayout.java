package io.tapline.signal.internal.rules;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Grid;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a rule that decide which steps a sensor has, and so how its state is read. It is stored at the head of that
 * state. After a restart, a segment carries on under any rule with the same layout.
 *
 * @param period of the input, in nanoseconds
 * @param wrapLow equal to {@code wrapHigh} if the values are no angles
 * @param steps the stages that keep state of their own
 */
public record StateLayout(
        double period,
        @Nullable Grid grid,
        boolean inputStamps,
        double wrapLow,
        double wrapHigh,
        List<StepStage.Key> steps) {
    /** The latest version of the stored format. It is written only for steps that format 2 cannot name. */
    public static final int FORMAT = 3;

    /** Format 1 has no version and starts with the period, whose first bit is 0. In later ones that bit is 1. */
    private static final int VERSIONED = 0x80;

    /** Their numbers are stored. */
    private static final List<Grid> GRIDS = List.of(Grid.LINEAR, Grid.HOLD, Grid.MEAN);

    private static final int GRID_BITS = 3;
    private static final int INPUT_STAMPS = 4;
    private static final int WRAPS = 8;

    /** A layout as it was read, and the format of what follows it. */
    public record Stored(StateLayout layout, int format) {}

    static StateLayout of(StageList stages, StreamOptions options) {
        return new StateLayout(
                TimeRules.periodOf(stages.rateHz()),
                options.grid().orElse(null),
                options.grid().isPresent() && options.stamps() == StreamOptions.Stamps.INPUT,
                options.wrapLow().orElse(0),
                options.wrapHigh().orElse(0),
                FusedStages.of(stages).steps().stream().map(StepStage::key).toList());
    }

    /** Format 2 knows no step but the resampler, and stores no length before its state. */
    static boolean fitsFormat2(List<StepStage.Key> steps) {
        return steps.stream().allMatch(step -> step.type().equals(Resample.TYPE));
    }

    public boolean wraps() {
        return wrapLow < wrapHigh;
    }

    public void write(DataOutput out) throws IOException {
        int format = fitsFormat2(steps) ? 2 : FORMAT;
        out.writeByte(VERSIONED | format);
        out.writeDouble(period);
        out.writeByte((grid == null ? 0 : 1 + GRIDS.indexOf(grid))
                | (inputStamps ? INPUT_STAMPS : 0)
                | (wraps() ? WRAPS : 0));
        if (wraps()) {
            out.writeDouble(wrapLow);
            out.writeDouble(wrapHigh);
        }
        StateIo.writeNumber(out, steps.size());
        for (StepStage.Key step : steps) {
            if (format > 2) {
                StateIo.writeText(out, step.type());
                StateIo.writeNumber(out, step.parameters().size());
            }
            for (double parameter : step.parameters()) {
                out.writeDouble(parameter);
            }
        }
    }

    public static Stored read(DataInput in) throws IOException {
        int first = in.readUnsignedByte();
        if (first < VERSIONED) {
            long bits = first;
            for (int i = 1; i < Double.BYTES; i++) {
                bits = bits << Byte.SIZE | in.readUnsignedByte();
            }
            return new Stored(new StateLayout(Double.longBitsToDouble(bits), null, false, 0, 0, List.of()), 1);
        }
        if (first - VERSIONED > FORMAT) {
            throw new IOException("a sensor's state has Tapline's format " + (first - VERSIONED)
                    + ", and this release reads up to format " + FORMAT);
        }
        double period = in.readDouble();
        int kind = in.readByte();
        double low = (kind & WRAPS) == 0 ? 0 : in.readDouble();
        double high = (kind & WRAPS) == 0 ? 0 : in.readDouble();
        List<StepStage.Key> steps = new ArrayList<>();
        for (int left = StateIo.readCount(in); left > 0; left--) {
            steps.add(readKey(in, first - VERSIONED));
        }
        Grid grid = (kind & GRID_BITS) == 0 ? null : GRIDS.get((kind & GRID_BITS) - 1);
        return new Stored(
                new StateLayout(period, grid, (kind & INPUT_STAMPS) != 0, low, high, steps), first - VERSIONED);
    }

    private static StepStage.Key readKey(DataInput in, int format) throws IOException {
        String type = format > 2 ? StateIo.readText(in) : Resample.TYPE;
        List<Double> parameters = new ArrayList<>();
        for (int left = format > 2 ? StateIo.readCount(in) : 2; left > 0; left--) {
            parameters.add(in.readDouble());
        }
        return new StepStage.Key(type, parameters);
    }
}
