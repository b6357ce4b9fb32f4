package io.tapline.recordings.columns;

import io.tapline.recordings.clock.Quantiles;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How a column's numbers move from row to row. */
public final class ColumnTrend {
    private final double[] known;
    private final double[] steps;

    /** NaN values are passed over. */
    public ColumnTrend(double[] values) {
        known = DoubleStream.of(values).filter(Double::isFinite).toArray();
        steps = IntStream.range(1, known.length)
                .mapToDouble(i -> known[i] - known[i - 1])
                .toArray();
    }

    /** Whether nearly all changes go one way, as those of a clock do. */
    public boolean runsOneWay() {
        long rises = DoubleStream.of(steps).filter(step -> step > 0).count();
        long falls = DoubleStream.of(steps).filter(step -> step < 0).count();
        return Math.max(rises, falls) > 5 * Math.min(rises, falls);
    }

    /**
     * A looser {@link #runsOneWay} for rows that are out of order or sometimes reset: over longer spans, the values
     * mostly rise.
     */
    public boolean advances() {
        int span = Math.max(1, known.length / 10);
        long falls = IntStream.range(span, known.length)
                .filter(i -> known[i] < known[i - span])
                .count();
        return runsOneWay() || falls <= known.length / 4;
    }

    /** A stricter {@link #advances} for numbers that may as well be a measurement: nearly all longer spans rise. */
    public boolean climbs() {
        int span = Math.max(1, known.length / 10);
        long rises = IntStream.range(span, known.length)
                .filter(i -> known[i] > known[i - span])
                .count();
        return rises > 0 && rises >= 0.9 * (known.length - span);
    }

    /** Whether nearly all steps are rises of about the same size. */
    public boolean risesEvenly() {
        double usual = Quantiles.median(DoubleStream.of(steps));
        return steps.length > 1
                && usual > 0
                && nearlyAll(DoubleStream.of(steps).filter(step -> Math.abs(step - usual) <= usual / 2));
    }

    /** Whether it numbers the rows; it may wrap or skip now and then. */
    boolean countsRows() {
        return steps.length > 0 && nearlyAll(DoubleStream.of(steps).filter(step -> step == 1));
    }

    private boolean nearlyAll(DoubleStream some) {
        return some.count() >= 0.9 * steps.length;
    }
}
