package io.tapline.inspect.findings;

import java.util.Arrays;

/** Quantiles of arrays. */
public final class OrderStatistics {
    private OrderStatistics() {}

    /** Returns the value that has this fraction of the others below it, or 0 for an empty array. It sorts the array. */
    public static double quantile(double[] values, double share) {
        Arrays.sort(values);
        return values.length == 0 ? 0 : values[(int) Math.round(share * (values.length - 1))];
    }

    /** Returns the quantile of a range, which may reach beyond the array's ends. The array is not changed. */
    public static double quantile(double[] values, int from, int to, double share) {
        int start = Math.max(0, from);
        return quantile(Arrays.copyOfRange(values, start, Math.max(start, Math.min(values.length, to))), share);
    }
}
