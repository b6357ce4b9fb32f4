package io.tapline.report;

import io.tapline.design.Measurement;
import io.tapline.signal.internal.response.FilterResponse;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One plot, as charts.js draws it. A value that is not finite breaks the line.
 *
 * @param yRange the lowest and highest value to show at first; empty to fit the lines
 * @param logX whether the x axis is logarithmic
 */
record Chart(
        String title,
        String xLabel,
        String yLabel,
        double[] x,
        List<Line> lines,
        List<Limit> limits,
        List<Double> yRange,
        boolean logX) {
    /**
     * A line through one value for each x. A muted one is the background for the other.
     *
     * @param previous whether it shows what an earlier rule made of the same input
     */
    record Line(String label, boolean muted, boolean previous, Style style, double[] y) {
        Line(String label, boolean muted, Style style, double[] y) {
            this(label, muted, false, style, y);
        }

        Line(String label, boolean muted, double[] y) {
            this(label, muted, Style.STRAIGHT, y);
        }
    }

    /** How a line gets from one value to the next. */
    enum Style {
        STRAIGHT,
        STEPS,
        POINTS
    }

    /** A level that the line must stay below, or above, from one x to another. */
    record Limit(double from, double to, double level, boolean upper) {}

    Chart(String title, String xLabel, String yLabel, double[] x, Line... lines) {
        this(title, xLabel, yLabel, x, List.of(lines), List.of(), List.of(), false);
    }

    /**
     * Plots two lines that have different x values. The chart has one x axis, so each line is interpolated linearly at
     * the other's points.
     */
    static Chart beforeAndAfter(
            String title, String xLabel, String yLabel, double[] x1, double[] y1, double[] x2, double[] y2) {
        double[] x = DoubleStream.concat(DoubleStream.of(x1), DoubleStream.of(x2))
                .sorted()
                .distinct()
                .toArray();
        return new Chart(
                title,
                xLabel,
                yLabel,
                x,
                new Line("Before", true, at(x, x1, y1)),
                new Line("After", false, at(x, x2, y2)));
    }

    /** The same as {@link #beforeAndAfter}, for a second line whose values each hold until the next. */
    static Chart beforeAndHeld(
            String title, String xLabel, String yLabel, double[] x1, double[] y1, double[] x2, double[] y2) {
        Chart straight = beforeAndAfter(title, xLabel, yLabel, x1, y1, x2, y2);
        return new Chart(
                title,
                xLabel,
                yLabel,
                straight.x,
                straight.lines.get(0),
                new Line("After", false, Style.STEPS, heldAt(straight.x, x2, y2)));
    }

    static double[] heldAt(double[] wanted, double[] x, double[] y) {
        return DoubleStream.of(wanted)
                .mapToInt(place -> Arrays.binarySearch(x, place))
                .mapToDouble(found -> found >= 0 ? y[found] : found == -1 ? Double.NaN : y[-found - 2])
                .toArray();
    }

    static double[] at(double[] wanted, double[] x, double[] y) {
        return DoubleStream.of(wanted)
                .map(place -> {
                    int found = Arrays.binarySearch(x, place);
                    int next = -found - 1;
                    if (found >= 0 || next == 0 || next == x.length) {
                        return found >= 0 ? y[found] : Double.NaN;
                    }
                    return y[next - 1] + (y[next] - y[next - 1]) * (place - x[next - 1]) / (x[next] - x[next - 1]);
                })
                .toArray();
    }

    Chart with(List<Limit> drawn) {
        return new Chart(title, xLabel, yLabel, x, lines, drawn, yRange, logX);
    }

    Chart between(double lowest, double highest) {
        return new Chart(title, xLabel, yLabel, x, lines, limits, List.of(lowest, highest), logX);
    }

    Chart on(FrequencyAxis axis) {
        return new Chart(title, xLabel, yLabel, x, lines, limits, yRange, axis.logarithmic());
    }

    static double decibels(double gain) {
        return 20 * Math.log10(Math.max(gain, 1e-20));
    }

    /** How far below the pass band a plot must reach to show the stop band. */
    static double depthDb(FilterResponse response) {
        return response.measurement().stream()
                        .flatMap(measured -> measured.bands().stream())
                        .filter(result -> !result.band().passes())
                        .mapToDouble(Measurement.BandResult::askedDb)
                        .max()
                        .orElse(80)
                + 20;
    }
}
