package io.tapline.signal.internal.stages;

import io.tapline.design.FirFilter;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The running mean; with {@code ofSquares}, the root of the running mean of squares. */
public record Mean(int length, boolean ofSquares, double rateHz) implements WindowStage {
    /** Small enough for the sum of any squares, after it, to be finite. */
    private static final double SHRINK = 0x1p-540;

    public Mean {
        WindowStage.checked(length);
    }

    @Override
    public String describe() {
        return (ofSquares ? "rms" : "average") + " of " + Text.count(length) + " samples";
    }

    @Override
    public Optional<FirFilter> filter() {
        double[] taps = new double[length];
        Arrays.fill(taps, 1.0 / length);
        return ofSquares || rateHz == 0 ? Optional.empty() : Optional.of(FirFilter.of(rateHz, taps));
    }

    @Override
    public boolean keepsLevel() {
        return !ofSquares;
    }

    @Override
    public boolean needsEvenRate() {
        return false;
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        return () -> new Averager(this);
    }

    private double resultOf(double sum) {
        return ofSquares ? Math.sqrt(sum / length) : sum / length;
    }

    private static final class Averager implements WindowKernel {
        private final Mean mean;
        private final Sums sums;

        /** Only while the sums overflow. */
        private @Nullable Sums shrunk;

        Averager(Mean mean) {
            this.mean = mean;
            sums = new Sums(mean, 1);
        }

        @Override
        public void slide(Windows windows, int count) {
            for (int i = 0; i < count; i++) {
                double sum = sums.next(windows.input(), windows.from() + i);
                if (Double.isFinite(sum)) {
                    shrunk = null;
                    windows.output()[i] = mean.resultOf(sum);
                } else {
                    shrunk = shrunk == null ? new Sums(mean, SHRINK) : shrunk;
                    windows.output()[i] = mean.resultOf(shrunk.next(windows.input(), windows.from() + i)) / SHRINK;
                }
            }
        }

        @Override
        public long heapBytes() {
            return 80 + 8L * mean.length;
        }
    }

    /**
     * Once in N windows, it sums the window's every tail. Each later window is one of those tails plus the samples that
     * have come since. Nothing is ever subtracted, so no rounding outlasts its sample.
     */
    private static final class Sums {
        private final boolean ofSquares;
        private final double scale;
        private final double[] tails;
        private int left;
        private double newer;

        Sums(Mean mean, double scale) {
            this.ofSquares = mean.ofSquares;
            this.scale = scale;
            tails = new double[mean.length];
        }

        /** The sum over the next window, which begins at {@code first}. */
        double next(double[] input, int first) {
            int last = first + tails.length - 1;
            if (left > 0) {
                newer += term(input[last]);
                return tails[--left] + newer;
            }
            double sum = 0;
            for (int k = 0; k < tails.length; k++) {
                sum += term(input[last - k]);
                tails[k] = sum;
            }
            left = tails.length - 1;
            newer = 0;
            return sum;
        }

        private double term(double value) {
            double scaled = value * scale;
            return ofSquares ? scaled * scaled : scaled;
        }
    }
}
