package io.tapline.inspect.findings;

import io.tapline.recordings.rows.ValueCheck;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Numbers that a sensor sends for "no reading": a customary one such as -999, far from all its other values. Repetition
 * alone proves nothing, since a pump that is off reads 0 for hours.
 *
 * @param values at most one below the real readings, and one above
 */
public record SentinelValues(List<Double> values, int count) {
    static final SentinelValues NONE = new SentinelValues(List.of(), 0);

    /** A smaller positive number may be a real reading, if the sensor sends at most one other value. */
    private static final double UNMISTAKABLE = 999;

    static SentinelValues of(double[] samples) {
        DoubleSummaryStatistics all = Arrays.stream(samples).summaryStatistics();
        List<Double> usual = DoubleStream.of(all.getMin(), all.getMax())
                .filter(end -> Double.isFinite(end) && ValueCheck.isUsualFill(Math.abs(end)))
                .distinct()
                .boxed()
                .toList();
        if (usual.isEmpty()) {
            return NONE;
        }
        DoubleSummaryStatistics rest =
                Arrays.stream(samples).filter(value -> !usual.contains(value)).summaryStatistics();
        double range = rest.getMax() - rest.getMin();
        List<Double> sentinels = usual.stream()
                .filter(sentinel -> range > 0 || Math.abs(sentinel) >= UNMISTAKABLE || sentinel < 0)
                .filter(sentinel -> {
                    double distance = Math.max(rest.getMin() - sentinel, sentinel - rest.getMax());
                    // A small positive number must be further from the rest, since 99 may be a percentage.
                    return distance > (sentinel < 0 || sentinel >= UNMISTAKABLE ? range / 2 : 10 * range);
                })
                .toList();
        return new SentinelValues(sentinels, (int)
                Arrays.stream(samples).filter(sentinels::contains).count());
    }
}
