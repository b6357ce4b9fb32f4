package io.tapline.inspect.findings;

import java.util.Arrays;

/** Order statistics. */
final class OrderStatistics {
    private OrderStatistics() {}

    /** The value with this share of the others below it; 0 if there are none. It sorts the array. */
    static double quantile(double[] values, double share) {
        Arrays.sort(values);
        return values.length == 0 ? 0 : values[(int) Math.round(share * (values.length - 1))];
    }

    /** The same for a stretch, which is cut to the array, and left as it is. */
    static double quantile(double[] values, int from, int to, double share) {
        int start = Math.max(0, from);
        return quantile(Arrays.copyOfRange(values, start, Math.max(start, Math.min(values.length, to))), share);
    }
}
