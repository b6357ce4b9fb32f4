package io.tapline.inspect.findings;

import io.tapline.signal.internal.stages.Despike;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What {@code despike} would do to a sensor's clean samples in a rule without a rate. Its window then ends at the sample
 * that it judges, so a turn or a step of the signal looks like the start of a spike.
 *
 * @param ordinary the {@code min-spike} that keeps all clean samples, but for those that are held back
 * @param heldBack how many clean samples jump about as far as a spike does, so that no {@code min-spike} keeps them
 */
public record CausalDespike(double ordinary, int heldBack) {
    private static final double NORMAL_SCALE = 1.4826;
    private static final double AS_FAR = 0.8;

    static CausalDespike of(double[] x, BitSet notClean, double leastSpike) {
        double ordinary = 0;
        int heldBack = 0;
        for (int i = notClean.nextClearBit(2); i < x.length; i = notClean.nextClearBit(i + 1)) {
            double[] window = Arrays.copyOfRange(x, Math.max(0, i + 1 - Despike.WINDOW), i + 1);
            double median = median(window);
            double offset = Math.abs(x[i] - median);
            if (offset > ordinary) {
                Arrays.setAll(window, k -> Math.abs(window[k] - median));
                // Half of the stage's threshold leaves room for the data that the sample does not show.
                double limit = Despike.THRESHOLD * NORMAL_SCALE * median(window);
                if (offset < AS_FAR * leastSpike) {
                    ordinary = offset > limit / 2 ? offset : ordinary;
                } else if (offset > limit) {
                    heldBack++;
                }
            }
        }
        return new CausalDespike(ordinary, heldBack);
    }

    private static double median(double[] window) {
        Arrays.sort(window);
        return window[window.length / 2] / 2 + window[(window.length - 1) / 2] / 2;
    }
}
