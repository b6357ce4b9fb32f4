package io.tapline.signal.internal.stages;

import io.tapline.text.Text;
import java.util.function.Supplier;

/**
 * Hampel's filter. With m the window's median and s = 1.4826 · median |x − m|, a sample with |x − m| above both
 * threshold · s and the least spike becomes m. Windows are cut short at a segment's ends.
 */
public record Despike(int length, double threshold, double minSpike) implements WindowStage {
    public static final int WINDOW = 7;
    public static final double THRESHOLD = 3;

    /** Makes s the standard deviation of normal noise. */
    private static final double NORMAL_SCALE = 1.4826;

    public Despike {
        WindowStage.checked(length);
        StageChecks.size("threshold", threshold);
        StageChecks.size("min-spike", minSpike);
    }

    @Override
    public String describe() {
        return "despike over " + Text.count(length) + " samples, threshold " + Text.rounded(threshold, 6)
                + (minSpike > 0 ? ", min-spike " + Text.rounded(minSpike, 6) : "");
    }

    @Override
    public boolean needsEvenRate() {
        return false;
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        return () -> new SortedWindowKernel(length, true) {
            @Override
            double result(SortedValues window, Windows windows, int index) {
                double sample = windows.input()[windows.from() + index + windows.back()];
                int size = window.size();
                double median =
                        size % 2 == 1 ? window.get(size / 2) : window.get(size / 2 - 1) / 2 + window.get(size / 2) / 2;
                if (!isSpike(Math.abs(sample - median), median, window)) {
                    return sample;
                }
                windows.replaced().accept(index);
                return median;
            }
        };
    }

    /**
     * A sample is a spike if most of the window's deviations, scaled, are below its own. Those values are neighbours
     * in the sorted window, so they are only counted.
     */
    private boolean isSpike(double own, double median, SortedValues window) {
        int size = window.size();
        double scale = threshold * NORMAL_SCALE;
        if (own <= minSpike || own <= scale * leastMedianDeviation(median, window)) {
            return false;
        }
        int from = window.countWhile(value -> value < median && !(scale * (median - value) < own));
        int to = window.countWhile(value -> value <= median || scale * (value - median) < own);
        if (2 * (to - from) != size) {
            return 2 * (to - from) > size;
        }
        double largestInside = Math.max(median - window.get(from), window.get(to - 1) - median);
        double smallestOutside = Math.min(
                from > 0 ? median - window.get(from - 1) : Double.POSITIVE_INFINITY,
                to < size ? window.get(to) - median : Double.POSITIVE_INFINITY);
        return scale * ((largestInside + smallestOutside) / 2) < own;
    }

    /** Under half of the values lie between the quartiles, which settles most samples at once. */
    private static double leastMedianDeviation(double median, SortedValues window) {
        int size = window.size();
        int reach = (size + 1) / 4;
        return size % 2 == 0
                ? 0
                : Math.min(median - window.get(size / 2 - reach), window.get(size / 2 + reach) - median);
    }
}
