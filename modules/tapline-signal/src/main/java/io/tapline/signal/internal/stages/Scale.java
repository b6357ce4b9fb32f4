package io.tapline.signal.internal.stages;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.steps.FiniteMath;
import io.tapline.text.Text;
import java.util.Optional;
import java.util.function.Supplier;

/** A change of units: the line that takes {@code from} to {@code to}, and rises by {@code rise} over {@code run}. */
public record Scale(double from, double to, double run, double rise) implements WindowStage {
    /** gain · x + offset. */
    public static Scale of(double gain, double offset) {
        return new Scale(0, finite("offset", offset), 1, finite("gain", gain));
    }

    /** The line that takes one range to another. It is kept as a ratio, so that it hits both ends exactly. */
    public static Scale between(double fromLow, double fromHigh, double toLow, double toHigh) {
        if (fromLow == fromHigh) {
            throw new ParameterException(
                    "from", "from needs two different values, but both are " + Text.rounded(fromLow, 9));
        }
        return new Scale(fromLow, toLow, finite("from", fromHigh - fromLow), finite("to", toHigh - toLow));
    }

    private static double finite(String word, double value) {
        if (!Double.isFinite(value)) {
            throw new ParameterException(word, word + " must be finite, but is " + value);
        }
        return value;
    }

    private double apply(double value) {
        return FiniteMath.clamped(to + FiniteMath.clamped((value - from) / run) * rise);
    }

    @Override
    public String describe() {
        return "scale by " + Text.rounded(rise / run, 9) + ", offset " + Text.rounded(apply(0), 9);
    }

    @Override
    public int length() {
        return 1;
    }

    @Override
    public boolean needsEvenRate() {
        return false;
    }

    @Override
    public boolean keepsLevel() {
        return rise == run && from == to;
    }

    /** An offset turns the angle within its range, and a gain gives it another unit. */
    @Override
    public Optional<AngleRange> angleAfter(AngleRange input) {
        if (Math.abs(rise) == Math.abs(run)) {
            return Optional.of(input);
        }
        double one = apply(input.low());
        double other = apply(input.high());
        return one == other
                ? Optional.empty()
                : Optional.of(new AngleRange(Math.min(one, other), Math.max(one, other)));
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        WindowKernel shared = (windows, count) -> {
            double[] input = windows.input();
            double[] output = windows.output();
            int first = windows.from();
            for (int i = 0; i < count; i++) {
                output[i] = apply(input[first + i]);
            }
        };
        return () -> shared;
    }
}
