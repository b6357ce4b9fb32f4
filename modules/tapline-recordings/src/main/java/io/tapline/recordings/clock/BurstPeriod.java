package io.tapline.recordings.clock;

import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Estimates the sampling period when a receiver stamped the samples on arrival, in bursts. The period is the elapsed
 * time divided by the number of samples, leaving out gaps in which samples were lost.
 */
final class BurstPeriod {
    /** A longer pause means that the sensor stopped, since a receiver does not buffer for that long. */
    private static final double LONGEST_BUFFER_NANOS = 2e9;

    private static final int LEAST_PAUSES = 4;
    private static final int LEAST_WINDOW = 64;

    private final double[] steps;
    private final double roughPeriod;
    private final boolean[] gaps;

    /** The steps are in nanoseconds; none is negative, and at least one is positive. */
    BurstPeriod(double[] steps) {
        this.steps = steps;
        double common = Quantiles.of(DoubleStream.of(steps).filter(step -> step > 0), 0.99);
        double ordinary = 1.5 * Math.max(common, pause(steps, common));
        roughPeriod = period(i -> steps[i] > ordinary);
        int window = (int) Math.max(LEAST_WINDOW, Math.min(steps.length, 2 * ordinary / roughPeriod));
        gaps = new boolean[steps.length];
        for (int i = 0; i < steps.length; i++) {
            gaps[i] = steps[i] > ordinary && !isStall(i, window);
        }
    }

    /** The usual pause between bursts, if steps of {@code spacing} fill only a small part of the time; else 0. */
    static double pause(double[] steps, double spacing) {
        double[] pauses =
                DoubleStream.of(steps).filter(step -> step > 3 * spacing).toArray();
        double pause = Quantiles.median(DoubleStream.of(pauses));
        boolean buffered = pauses.length >= LEAST_PAUSES && pause <= LONGEST_BUFFER_NANOS;
        return buffered && pause * pauses.length > 2 * spacing * steps.length ? pause : 0;
    }

    /**
     * Whether, over some hundred steps, the stamps usually drift from their grid by more than the longest step, and about
     * as far as a random walk of such steps would.
     */
    static boolean drift(double[] steps, double period, double pause) {
        int window = (int) Math.min(steps.length, Math.max(200, 16 * pause / period));
        return 1
                < Quantiles.median(IntStream.range(0, steps.length / window).mapToDouble(part -> {
                    DoubleSummaryStatistics lags = new DoubleSummaryStatistics();
                    double lag = 0;
                    double longest = period;
                    double squares = 0;
                    for (int i = part * window; i < (part + 1) * window; i++) {
                        lags.accept(lag);
                        lag += steps[i] - period;
                        longest = Math.max(longest, steps[i]);
                        squares += Math.pow(steps[i] - period, 2);
                    }
                    return (lags.getMax() - lags.getMin()) / Math.max(1.25 * longest, 0.6 * Math.sqrt(squares));
                }));
    }

    double period() {
        return period(i -> gaps[i]);
    }

    /** The longest step between two stamps in which no sample was lost. */
    double longestPause() {
        return IntStream.range(0, steps.length)
                .filter(i -> !gaps[i])
                .mapToDouble(i -> steps[i])
                .max()
                .orElse(0);
    }

    /**
     * The mean step over whole bursts. A burst beside a gap, or at either end of the file, may be incomplete and is
     * left out.
     */
    private double period(IntPredicate isGap) {
        double mean = IntStream.range(0, steps.length)
                .filter(isGap.negate())
                .mapToDouble(i -> steps[i])
                .average()
                .orElse(0);
        double time = 0;
        long count = 0;
        double burstTime = 0;
        int burstStart = -1;
        for (int i = 0; i < steps.length; i++) {
            burstTime += steps[i];
            if (isGap.test(i)) {
                burstStart = -1;
            } else if (steps[i] > mean) {
                time += burstStart < 0 ? 0 : burstTime;
                count += burstStart < 0 ? 0 : i - burstStart;
                burstStart = i;
                burstTime = 0;
            }
        }
        return count == 0 ? mean : time / count;
    }

    /**
     * Whether the rows after a long pause arrive fast enough to catch up. If so, the receiver only stalled, and nothing
     * was lost.
     */
    private boolean isStall(int pause, int window) {
        double lag = 0;
        double leastBefore = 0;
        for (int i = pause - 1; i >= Math.max(0, pause - window); i--) {
            lag -= steps[i] - roughPeriod;
            leastBefore = Math.min(leastBefore, lag);
        }
        lag = 0;
        double leastAfter = Double.MAX_VALUE;
        int end = (int) Math.min(steps.length, pause + window + 2 * steps[pause] / roughPeriod);
        for (int i = pause; i < end; i++) {
            lag += steps[i] - roughPeriod;
            leastAfter = Math.min(leastAfter, lag);
        }
        return leastAfter - leastBefore < steps[pause] / 2;
    }
}
