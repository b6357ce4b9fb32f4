package io.tapline.inspect.conditions;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds signs that several series have one name: they share stamps, or they take turns. */
final class MixedSeries implements ConditionCheck {
    private static final String ADVICE = "--sensor names the fields that tell them apart";
    private static final int LEAST_SAMPLES = 30;
    private static final int LEAST_VALUES_OF_A_LEVEL = 4;

    @Override
    public Optional<Condition> find(Series series) {
        return switch (series.sensor().sharedStamps()) {
            case MIXED_SERIES -> warning("mixed", "has several series on the same stamps; " + ADVICE);
            case COARSE_CLOCK ->
                warning(
                        "shared-stamps",
                        "has readings that share a stamp, and is taken for one series with a coarse clock"
                                + "; if it is several, " + ADVICE);
            case UNEXPLAINED ->
                zigzags(series)
                        ? warning(
                                "zigzag",
                                "zigzags between distinct levels, as series that take turns do; if it is several, "
                                        + ADVICE)
                        : Optional.empty();
        };
    }

    private static Optional<Condition> warning(String name, String evidence) {
        return Optional.of(new Condition(name, evidence, null));
    }

    private static boolean zigzags(Series series) {
        var found = series.sensor().values();
        double[] x = series.values();
        if (x.length < LEAST_SAMPLES
                || found.isState()
                || found.hum().mainsHz() > 0
                || !found.wrap().isEmpty()
                || series.sensor().sendsBlocks()) {
            return false;
        }
        return Math.min(meanChange(x, 2), meanChange(x, 3)) < meanChange(x, 1) / 4 || oftenCrossesAVoid(x);
    }

    private static double meanChange(double[] x, int lag) {
        return IntStream.range(lag, x.length)
                        .mapToDouble(i -> Math.abs(x[i] - x[i - lag]))
                        .sum()
                / (x.length - lag);
    }

    /** Series with clocks of their own take turns in no fixed order, but leave a wide band between them empty. */
    private static boolean oftenCrossesAVoid(double[] x) {
        double[] sorted = Arrays.stream(x).sorted().toArray();
        int tenth = x.length / 10;
        int above = IntStream.range(tenth + 1, x.length - tenth)
                .boxed()
                .max(Comparator.comparingDouble(i -> sorted[i] - sorted[i - 1]))
                .orElseThrow();
        double edge = sorted[above];
        long crossings = IntStream.range(1, x.length)
                .filter(i -> (x[i] < edge) != (x[i - 1] < edge))
                .count();
        // The flicker of a coarse last digit also crosses empty bands, but they are as wide as all others.
        double[] levels = Arrays.stream(sorted).distinct().toArray();
        int levelsBelow = Arrays.binarySearch(levels, edge);
        return edge - sorted[above - 1] > (sorted[x.length - 1 - tenth] - sorted[tenth]) / 3
                && edge - sorted[above - 1] > 3 * (levels[levels.length - 1] - levels[0]) / levels.length
                && Math.min(levelsBelow, levels.length - levelsBelow) >= LEAST_VALUES_OF_A_LEVEL
                && crossings > x.length / 4;
    }
}
