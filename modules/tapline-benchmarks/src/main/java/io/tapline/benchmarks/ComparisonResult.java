package io.tapline.benchmarks;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Both contenders' figures, round by round. */
record ComparisonResult(BenchmarkCase match, double[] tapline, double[] baseline, String remark) {
    private static final String COLUMNS = "%-28s %-13s %7s %13s %9s %9s  %s";
    static final String HEADING =
            format(COLUMNS, "case", "baseline", "ratio", "range", "tapline", "baseline", "target");

    /** The median of the rounds' ratios, which a drift in the machine's speed leaves alone. */
    double ratio() {
        return median(ratios());
    }

    private double[] ratios() {
        return IntStream.range(0, tapline.length)
                .mapToDouble(round -> tapline[round] / baseline[round])
                .sorted()
                .toArray();
    }

    private String verdict() {
        return match.target() == 0 ? "" : match.target() + (ratio() >= match.target() ? " met" : " MISSED");
    }

    private static double median(double[] figures) {
        return Arrays.stream(figures).sorted().toArray()[figures.length / 2];
    }

    private static String figure(double[] figures) {
        double median = median(figures);
        return median >= 1e4 ? format("%.2fM", median / 1e6) : format("%.4g", median);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    @Override
    public String toString() {
        double[] ratios = ratios();
        return format(
                COLUMNS,
                match.name(),
                match.baseline().name(),
                format("%.2f", ratio()),
                format("%.2f-%.2f", ratios[0], ratios[ratios.length - 1]),
                figure(tapline),
                figure(baseline),
                (verdict() + "  " + remark).strip());
    }
}
