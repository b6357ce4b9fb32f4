package io.tapline.report;

import io.tapline.report.Chart.Line;
import io.tapline.signal.internal.output.Result;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One signal before and after filtering, reduced as it arrives to what a report shows: under 3 MB at any length, and half as much again for each named result. */
public final class SignalTrace {
    // Receivers stamp in bursts, so only a pause well beyond the period counts as a gap.
    private static final double GAP_PERIODS = 50;

    private static final int MOST_RESULTS = 24;
    private static final String TIME = "Time from the first sample (s)";

    private final String name;
    private final Side before;
    private final Side after;

    /** Results that each get a plot of their own, in place of {@link #after}, since their units may differ. */
    private final List<Result> results;

    private final List<Side> resultSides = new ArrayList<>();
    private final boolean holdsAfter;

    private @Nullable Side gridded;
    private @Nullable Long startNanos;

    /**
     * The signal either before or after filtering, with its own rate. Where its clock stalls or steps back, the plot's
     * time still advances.
     */
    private final class Side {
        private final MinMaxLine line = new MinMaxLine();
        private final AverageSpectrum spectrum = new AverageSpectrum();
        private final double rateHz;
        private final boolean even;
        private long samples;
        private long lastNanos;
        private double seconds;

        Side(double rateHz, boolean even) {
            // Without a rate, this only decides how far the plot advances where the clock steps back.
            this.rateHz = rateHz > 0 ? rateHz : 1;
            this.even = even;
        }

        void add(long timeNanos, double value) {
            startNanos = startNanos == null ? timeNanos : startNanos;
            if (samples++ == 0) {
                seconds = (timeNanos - startNanos) / 1e9;
            } else {
                double step = (timeNanos - lastNanos) / 1e9;
                if (even && step * rateHz > GAP_PERIODS) {
                    line.add(seconds + 1 / rateHz, Double.NaN);
                    spectrum.markGap();
                }
                seconds += step > 0 ? step : step * rateHz < -GAP_PERIODS ? 1 / rateHz : 1e-3 / rateHz;
            }
            lastNanos = timeNanos;
            line.add(seconds, value);
            spectrum.add(value);
        }

        double[] hertz() {
            return IntStream.range(0, AverageSpectrum.BINS)
                    .mapToDouble(k -> k * rateHz / AverageSpectrum.WINDOW)
                    .toArray();
        }
    }

    public SignalTrace(String name, double rateHz) {
        this(name, rateHz, true, rateHz, true);
    }

    /** A side whose stamps are not even has no spectrum, and its rate may be 0. */
    public SignalTrace(String name, double rateBeforeHz, boolean evenBefore, double rateAfterHz, boolean evenAfter) {
        this(name, rateBeforeHz, evenBefore, rateAfterHz, evenAfter, false, List.of());
    }

    private SignalTrace(
            String name,
            double rateBeforeHz,
            boolean evenBefore,
            double rateAfterHz,
            boolean evenAfter,
            boolean holdsAfter,
            List<Result> results) {
        this.name = name;
        this.holdsAfter = holdsAfter;
        this.results = results;
        before = new Side(rateBeforeHz, evenBefore);
        after = new Side(rateAfterHz, evenAfter);
        results.stream()
                .limit(MOST_RESULTS)
                .forEach(result -> resultSides.add(new Side(result.rateHz(), result.rateHz() > 0)));
    }

    /** For an output whose values each hold until the next, as those of a deadband do. */
    public static SignalTrace ofChanges(String name, double rateHz, boolean even) {
        return new SignalTrace(name, rateHz, even, 0, false, true, List.of());
    }

    /** For a signal whose results each get a plot of their own. */
    public static SignalTrace withResults(String name, double rateHz, boolean even, List<Result> results) {
        return new SignalTrace(name, rateHz, even, 0, false, false, results);
    }

    /** Chooses the plots that suit what the rule makes of an input with this rate. */
    public static SignalTrace forRule(String name, Rule rule, double rateHz, boolean even) {
        List<Result> results = Result.allOf(rule);
        boolean isAlarm = rule.stages().stages().stream().anyMatch(stage -> stage.endsChain() && !stage.keepsLevel());
        if (isAlarm || !results.get(0).name().isEmpty()) {
            return withResults(name, rateHz, even, results);
        }
        if (results.get(0).kind() == Result.Kind.CHANGES) {
            return ofChanges(name, rateHz, even);
        }
        return new SignalTrace(
                name, rateHz, even, rule.outputRateHz(), rule.outputRateHz() > 0 && rule.outputPeriod() > 0);
    }

    /** For readings that are taken at their own stamps. They have no spectrum. */
    public static SignalTrace withoutRate(String name) {
        return new SignalTrace(name, 0, false, 0, false);
    }

    /** Adds the next sample to both sides; either value may be NaN. */
    public void add(long timeNanos, double valueBefore, double valueAfter) {
        addBefore(timeNanos, valueBefore);
        addAfter(timeNanos, valueAfter);
    }

    public void addBefore(long timeNanos, double value) {
        before.add(timeNanos, value);
    }

    /**
     * Adds a sample of an uneven input after interpolation onto its grid. The input's spectrum is computed from these.
     */
    public void addGridded(long timeNanos, double value) {
        gridded = gridded == null ? new Side(before.rateHz, true) : gridded;
        gridded.add(timeNanos, value);
    }

    public void addAfter(long timeNanos, double value) {
        after.add(timeNanos, value);
    }

    /** Adds a sample of one of the results. A trace that was given none has only the signal after filtering. */
    public void addResult(int result, long timeNanos, double value) {
        if (results.isEmpty()) {
            addAfter(timeNanos, value);
        } else if (result < resultSides.size()) {
            resultSides.get(result).add(timeNanos, value);
        }
    }

    HtmlReport.Section section() {
        return results.isEmpty() ? beforeAndAfter() : inputAndResults();
    }

    /** The plots of {@link #section}, and of the input where those leave it out, as they do before the first output. */
    List<Chart> chartsWithInput() {
        List<Chart> charts = new ArrayList<>(section().charts());
        if (charts.isEmpty()) {
            charts.add(input());
        }
        Side input = gridded == null ? before : gridded;
        if (input.even && !(after.even && after.samples > 0)) {
            charts.add(
                    1,
                    new Chart(
                            "Spectrum of the input",
                            "Frequency (Hz)",
                            "Amplitude (dB)",
                            input.hertz(),
                            new Line("Input", true, input.spectrum.decibels())));
        }
        return charts;
    }

    private Chart input() {
        return new Chart("Input", TIME, "Value", before.line.x(), new Line("Input", true, before.line.y()));
    }

    private HtmlReport.Section inputAndResults() {
        List<Chart> charts = new ArrayList<>();
        charts.add(input());
        for (int i = 0; i < resultSides.size(); i++) {
            Side side = resultSides.get(i);
            String title = Text.printable(results.get(i).nameFor(name));
            charts.add(overTime(title, results.get(i).kind(), side));
            if (side.even && side.samples > 0) {
                charts.add(new Chart(
                        "Spectrum of " + title,
                        "Frequency (Hz)",
                        "Amplitude (dB)",
                        side.hertz(),
                        new Line("Amplitude", false, side.spectrum.decibels())));
            }
        }
        String note = Text.count(before.samples) + " samples"
                + (results.size() > MOST_RESULTS ? "; only the first " + MOST_RESULTS + " results are shown" : "");
        return new HtmlReport.Section(Text.printable(name), note, before.samples == 0 ? List.of() : charts);
    }

    private Chart overTime(String title, Result.Kind kind, Side side) {
        double[] x = side.line.x();
        double[] y = side.line.y();
        return switch (kind) {
            case SIGNAL -> new Chart(title, TIME, "Value", x, new Line("Value", false, y));
            case FIGURE -> new Chart(title, TIME, "Value", x, new Line("Value", false, Chart.Style.POINTS, y));
            case CHANGES -> {
                // The last value holds until the input ends.
                double[] toEnd = DoubleStream.concat(DoubleStream.of(x), DoubleStream.of(before.seconds))
                        .sorted()
                        .distinct()
                        .toArray();
                yield new Chart(
                        title,
                        TIME,
                        "Value",
                        toEnd,
                        new Line("Value", false, Chart.Style.STEPS, Chart.heldAt(toEnd, x, y)));
            }
        };
    }

    private HtmlReport.Section beforeAndAfter() {
        long shared = before.line.pointsPerBucket();
        String note = Text.count(before.samples) + " samples"
                + (shared > 2 ? ", drawn as the lowest and highest of each " + Text.count(shared) : "")
                + (after.samples == before.samples
                        ? ""
                        : "; " + Text.count(after.samples) + " after"
                                + (after.even ? ", at " + Units.hertz(after.rateHz) : ""))
                + (gridded != null
                        ? ". The spectrum before is that of the grid alone"
                        : before.even && after.even ? "" : ". Samples at uneven times have no spectrum");
        return new HtmlReport.Section(
                Text.printable(name),
                note,
                after.samples == 0 ? List.of() : after.even ? List.of(signal(), spectrum()) : List.of(signal()));
    }

    private Chart signal() {
        if (holdsAfter) {
            return Chart.beforeAndHeld(
                    "Signal", TIME, "Value", before.line.x(), before.line.y(), after.line.x(), after.line.y());
        }
        return Chart.beforeAndAfter(
                "Signal", TIME, "Value", before.line.x(), before.line.y(), after.line.x(), after.line.y());
    }

    private Chart spectrum() {
        Side input = gridded == null ? before : gridded;
        return input.even
                ? Chart.beforeAndAfter(
                        "Spectrum",
                        "Frequency (Hz)",
                        "Amplitude (dB)",
                        input.hertz(),
                        input.spectrum.decibels(),
                        after.hertz(),
                        after.spectrum.decibels())
                : new Chart(
                        "Spectrum",
                        "Frequency (Hz)",
                        "Amplitude (dB)",
                        after.hertz(),
                        new Line("After", false, after.spectrum.decibels()));
    }
}
