package io.tapline.signal.internal.rules;

import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Grid;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What of a rule decides which steps a sensor has, and so how its state reads. It heads that state. A segment carries
 * on under any rule of its own shape.
 *
 * @param period the input's, in nanoseconds
 * @param wrapLow equal to {@code wrapHigh} if the values are no angles
 */
public record StateLayout(
        double period, @Nullable Grid grid, boolean inputStamps, double wrapLow, double wrapHigh, List<NewRate> rates) {
    /** The stored format's version. */
    public static final int FORMAT = 2;

    /** Format 1 has no version and starts with the period, whose first bit is 0. In later ones that bit is 1. */
    private static final int VERSIONED = 0x80;

    /** Their numbers are stored. */
    private static final List<Grid> GRIDS = List.of(Grid.LINEAR, Grid.HOLD, Grid.MEAN);

    private static final int GRID_BITS = 3;
    private static final int INPUT_STAMPS = 4;
    private static final int WRAPS = 8;

    /** The keys of a {@code resample} stage. */
    public record NewRate(double toHz, double attenuationDb) {}

    /** A shape as it was read, and the format of what follows it. */
    public record Stored(StateLayout shape, int format) {}

    static StateLayout of(StageList stages, StreamOptions options) {
        return new StateLayout(
                TimeRules.periodOf(stages.rateHz()),
                options.grid().orElse(null),
                options.grid().isPresent() && options.stamps() == StreamOptions.Stamps.INPUT,
                options.wrapLow().orElse(0),
                options.wrapHigh().orElse(0),
                stages.resamples().stream()
                        .map(stage -> new NewRate(stage.toHz(), stage.attenuationDb()))
                        .toList());
    }

    public boolean wraps() {
        return wrapLow < wrapHigh;
    }

    public void write(DataOutput out) throws IOException {
        out.writeByte(VERSIONED | FORMAT);
        out.writeDouble(period);
        out.writeByte((grid == null ? 0 : 1 + GRIDS.indexOf(grid))
                | (inputStamps ? INPUT_STAMPS : 0)
                | (wraps() ? WRAPS : 0));
        if (wraps()) {
            out.writeDouble(wrapLow);
            out.writeDouble(wrapHigh);
        }
        StateIo.writeNumber(out, rates.size());
        for (NewRate rate : rates) {
            out.writeDouble(rate.toHz());
            out.writeDouble(rate.attenuationDb());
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
        List<NewRate> rates = new ArrayList<>();
        for (int left = StateIo.readCount(in); left > 0; left--) {
            rates.add(new NewRate(in.readDouble(), in.readDouble()));
        }
        Grid grid = (kind & GRID_BITS) == 0 ? null : GRIDS.get((kind & GRID_BITS) - 1);
        return new Stored(
                new StateLayout(period, grid, (kind & INPUT_STAMPS) != 0, low, high, rates), first - VERSIONED);
    }
}
