package io.tapline.recordings.rows;

import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Watches one signal for a signed integer that was read as unsigned, or an integer that overflows. Such a signal jumps
 * from one end of its type's range to the other, where the short way round is an ordinary step.
 */
public final class SignCheck {
    /** The types that hold all values so far. Registers of 16 bits often count tenths or hundredths. */
    private final List<IntegerType> types = new ArrayList<>(List.of(
            new IntegerType(8, 1),
            new IntegerType(12, 1),
            new IntegerType(16, 1),
            new IntegerType(24, 1),
            new IntegerType(32, 1),
            new IntegerType(16, 10),
            new IntegerType(16, 100)));

    /** Values that are not finite are passed over. */
    public void add(double value, long line) {
        if (Double.isFinite(value) && !types.isEmpty()) {
            types.removeIf(type -> !type.add(value, line));
        }
    }

    /** The range that removes the jumps, as {@code --wrap} takes it. It is empty if there are no such jumps. */
    public Optional<String> wrap() {
        return wrapping().map(IntegerType::range);
    }

    /** What the signal does, to follow its name in a warning. */
    Optional<String> finding() {
        return wrapping()
                .map(type -> "leaps across the range of " + type.bits + " bits on line " + type.firstJumpLine
                        + ", as an integer does that overflows or is read with the wrong sign"
                        + (type.unwrapped.getMax() - type.unwrapped.getMin() < type.size
                                ? ""
                                : " (it spans more than that range, so its output will wrap too)"));
    }

    private Optional<IntegerType> wrapping() {
        return types.stream().filter(IntegerType::wraps).findFirst();
    }

    /** The signal as counts of one integer type, signed or not. */
    private static final class IntegerType {
        private final int bits;
        private final int countsPerUnit;
        private final double size;
        private final DoubleSummaryStatistics counts = new DoubleSummaryStatistics();
        private final DoubleSummaryStatistics unwrapped = new DoubleSummaryStatistics();
        private final DoubleSummaryStatistics steps = new DoubleSummaryStatistics();
        private final DoubleSummaryStatistics shortWays = new DoubleSummaryStatistics();
        private final DoubleSummaryStatistics landings = new DoubleSummaryStatistics();
        private double last = Double.NaN;
        private double offset;
        private long halfWays;
        private long firstJumpLine;

        IntegerType(int bits, int countsPerUnit) {
            this.bits = bits;
            this.countsPerUnit = countsPerUnit;
            size = Math.scalb(1.0, bits);
        }

        /** Returns whether the type can hold all values so far. */
        boolean add(double value, long line) {
            double count = Math.rint(value * countsPerUnit);
            double step = Math.abs(count - last);
            if (step > size / 2) {
                firstJumpLine = shortWays.getCount() == 0 ? line : firstJumpLine;
                offset -= Math.copySign(size, count - last);
                shortWays.accept(size - step);
                landings.accept(count);
            } else if (step >= 0) {
                steps.accept(step);
            }
            halfWays += Math.abs(step / size - 0.5) < 0.2 ? 1 : 0;
            last = count;
            counts.accept(count);
            unwrapped.accept(count + offset);
            return Math.abs(value * countsPerUnit - count) < 0.01 && (holds(0, counts) || holds(-size / 2, counts));
        }

        /** Noise also steps halfway across the range, and a square wave's edges are longer than its other steps. */
        boolean wraps() {
            boolean sawtooth = landings.getCount() > 1
                    && landings.getMin() == landings.getMax()
                    && steps.getMin() > 0
                    && steps.getMax() - steps.getMin() <= 1;
            return shortWays.getCount() > 10 * halfWays && shortWays.getAverage() <= 1.5 * steps.getMax() && !sawtooth;
        }

        /** A range that holds the signal without a jump. If the signal outgrows them all, its type's own range. */
        String range() {
            boolean signed = counts.getMin() < 0;
            double low = Stream.of(0.0, -size, -size / 2, size / 2)
                    .filter(start -> holds(start, unwrapped))
                    .findFirst()
                    .map(start -> signed ? start : -size / 2)
                    .orElse(signed ? -size / 2 : 0);
            return Text.rounded(low / countsPerUnit, 12) + "," + Text.rounded((low + size) / countsPerUnit, 12);
        }

        private boolean holds(double low, DoubleSummaryStatistics values) {
            return values.getMin() >= low && values.getMax() < low + size;
        }
    }
}
