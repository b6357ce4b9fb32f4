package io.tapline.inspect.findings;

import io.tapline.recordings.rows.ValueCheck;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Numbers that stand for "no reading": a usual one such as -999, far from all the sensor's other values. A repeated
 * value alone proves nothing, since a pump that is off reads 0 for hours.
 *
 * @param values at most one below the others, and one above
 */
public record SentinelValues(List<Double> values, int count) {
    static final SentinelValues NONE = new SentinelValues(List.of(), 0);

    /** Less than this may well be a reading, if it is all that a sensor sends or one of its two states. */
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
        List<Double> fills = usual.stream()
                .filter(fill -> range > 0 || Math.abs(fill) >= UNMISTAKABLE || fill < 0)
                .filter(fill -> {
                    double distance = Math.max(rest.getMin() - fill, fill - rest.getMax());
                    // A small positive one must be further off: 99 may be a percentage.
                    return distance > (fill < 0 || fill >= UNMISTAKABLE ? range / 2 : 10 * range);
                })
                .toList();
        return new SentinelValues(
                fills, (int) Arrays.stream(samples).filter(fills::contains).count());
    }
}
