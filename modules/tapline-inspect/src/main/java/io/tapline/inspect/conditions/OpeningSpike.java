package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.ValueFindings;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a wild value among a sensor's first two readings, as many send when they power up. A causal {@code despike} has
 * too little to compare those with.
 */
final class OpeningSpike implements ConditionCheck {
    private static final int UNSEEN = 2;
    private static final int LEAST_READINGS = 12;
    private static final int NEIGHBOURS = 30;

    /** How many times the next readings' mean change a spike must lie outside the range of all other readings. */
    private static final int LEAST_CHANGES = 8;

    @Override
    public Optional<Condition> find(Series series) {
        ValueFindings found = series.sensor().values();
        if (series.size() < LEAST_READINGS || found.isState() || !found.wrap().isEmpty()) {
            return Optional.empty();
        }
        double[] x = series.values();
        int[] clean = IntStream.range(UNSEEN, x.length)
                .filter(i -> !found.spikes().at().get(i))
                .toArray();
        DoubleSummaryStatistics rest =
                IntStream.of(clean).mapToDouble(i -> x[i]).summaryStatistics();
        double[] changes = IntStream.range(1, clean.length)
                .mapToDouble(i -> Math.abs(x[clean[i]] - x[clean[i - 1]]))
                .filter(size -> size > 0)
                .limit(NEIGHBOURS)
                .toArray();
        if (changes.length == 0) {
            return Optional.empty();
        }
        // A value that is still settling changes most at its start.
        double change = Math.max(changes[0], Arrays.stream(changes).sum() / changes.length);
        List<Double> wild = Stream.of(x[0], x[1])
                .filter(value -> Math.max(rest.getMin() - value, value - rest.getMax()) > LEAST_CHANGES * change)
                .toList();
        if (wild.isEmpty()) {
            return Optional.empty();
        }
        // The range replaces the rule's own, so it must exclude the fill values too.
        List<Double> unwanted =
                Stream.concat(wild.stream(), found.excluded().stream()).sorted().toList();
        String low = unwanted.stream()
                .filter(value -> value < rest.getMin())
                .reduce((lower, higher) -> higher)
                .map(value -> halfWay(value, rest.getMin()))
                .orElse("-inf");
        String high = unwanted.stream()
                .filter(value -> value > rest.getMax())
                .findFirst()
                .map(value -> halfWay(value, rest.getMax()))
                .orElse("inf");
        return Optional.of(new Condition(
                "first-spike",
                "has a spike of " + Text.rounded(wild.get(0), 10) + " in its "
                        + (wild.get(0) == x[0] ? "first" : "second")
                        + " reading, and then stays from " + Text.rounded(rest.getMin(), 6) + " to "
                        + Text.rounded(rest.getMax(), 6),
                Remedy.option(
                        "A causal despike cannot see that, but this rejects it.", "valid-range", List.of(low, high))));
    }

    private static String halfWay(double one, double other) {
        double middle = one / 2 + other / 2;
        return IntStream.range(1, 17)
                .mapToObj(digits -> Text.rounded(middle, digits))
                .filter(text -> Math.abs(Double.parseDouble(text) - middle) < Math.abs(one - middle) / 2)
                .findFirst()
                .orElse(Double.toString(middle));
    }
}
