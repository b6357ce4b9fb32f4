package io.tapline.inspect.findings;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Why different readings of one sensor have the same stamp. */
public enum SharedStamps {
    /** They never do, or they show no pattern. */
    UNEXPLAINED,
    /** They are one series with a period, whose clock ticks too slowly or was read on arrival. */
    COARSE_CLOCK,
    /** They are several series under one name. */
    MIXED_SERIES;

    private static final int LEAST_STAMPS = 4;

    /** For white noise, the squared step between two stamps' means is 1 to 2 times the variance of one mean. */
    private static final double STEADY = 0.2;

    /** The mean squared step between values, as a share of their variance. It is 2 for values in no order. */
    private static final double ROUGH = 0.8;

    static SharedStamps of(RecordBatch<Origin> records, ClockFindings clock, OptionalDouble givenRateHz) {
        int[] starts = IntStream.rangeClosed(0, records.size())
                .filter(i -> i == 0 || i == records.size() || records.time(i) != records.time(i - 1))
                .toArray();
        if (starts.length > records.size() || clock.blockSize() > 1) {
            return UNEXPLAINED;
        }
        // A fast tone can look like several series. The user settles that by giving the rate of all readings together.
        double seconds = TimeRules.between(records.time(0), records.time(records.size() - 1)) / 1e9;
        boolean isVouchedFor = givenRateHz.orElse(0) * seconds > 0.75 * starts[starts.length - 2];
        if (!isVouchedFor && areMixed(records.values(), starts)) {
            return MIXED_SERIES;
        }
        return clock.isProven() && clock.toleranceNanos() >= 1e9 / clock.rateHz() ? COARSE_CLOCK : UNEXPLAINED;
    }

    /**
     * Several series spread widely within a stamp, in whatever order they come, yet their mean hardly moves. A single
     * series does that only if it oscillates, and then it runs on smoothly, also from one stamp to the next.
     */
    private static boolean areMixed(double[] values, int[] starts) {
        double[][] stamps = IntStream.range(1, starts.length)
                .mapToObj(i -> Arrays.stream(values, starts[i - 1], starts[i])
                        .filter(Double::isFinite)
                        .toArray())
                .filter(stamp -> stamp.length > 1)
                .toArray(double[][]::new);
        int count = stamps.length;
        if (count < LEAST_STAMPS) {
            return false;
        }
        double[] means = Arrays.stream(stamps)
                .mapToDouble(stamp -> Arrays.stream(stamp).sum() / stamp.length)
                .toArray();
        IntToDoubleFunction variance =
                k -> Arrays.stream(stamps[k]).map(x -> square(x - means[k])).sum() / (stamps[k].length - 1);
        double meanStep = median(count - 1, k -> square(means[k + 1] - means[k]));
        double stepWithin = median(count, k -> meanSquaredStep(stamps[k]));
        double stepAcross = median(count - 1, k -> square(stamps[k + 1][0] - stamps[k][stamps[k].length - 1]));
        return meanStep < STEADY * median(count, k -> variance.applyAsDouble(k) / stamps[k].length)
                && Math.max(stepWithin, stepAcross / 4) > ROUGH * median(count, variance);
    }

    private static double meanSquaredStep(double[] x) {
        return IntStream.range(1, x.length)
                        .mapToDouble(i -> square(x[i] - x[i - 1]))
                        .sum()
                / (x.length - 1);
    }

    private static double median(int count, IntToDoubleFunction measure) {
        return OrderStatistics.quantile(
                IntStream.range(0, count).mapToDouble(measure).toArray(), 0.5);
    }

    private static double square(double x) {
        return x * x;
    }
}
