package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.OrderStatistics;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Doubts the rate of a sensor that sends blocks. The rule's one rate gives each sample in a block its time. */
final class BlockRate implements ConditionCheck {
    private static final int LEAST_BLOCKS = 3;
    private static final int MOST_COMPARED = 8;
    private static final double LEAST_CHANGE = 0.05;

    /** Smaller stamps count from a device's start, and are no dates. */
    private static final long LEAST_DATE_NANOS = 100_000_000_000_000_000L;

    @Override
    public Optional<Condition> find(Series series) {
        RecordBatch<Origin> blocks = series.sensor().arrivals().ordered();
        if (!series.sensor().sendsBlocks()) {
            return Optional.empty();
        }
        if (blocks.size() < LEAST_BLOCKS && !series.sensor().isRateGiven()) {
            return Optional.of(
                    new Condition("few-blocks", "sent too few blocks to prove their rate; --rate gives it", null));
        }
        double[] periods = IntStream.range(1, blocks.size())
                .mapToDouble(i -> TimeRules.between(blocks.time(i - 1), blocks.time(i)) / blocks.count(i - 1))
                .toArray();
        int compared = Math.max(LEAST_BLOCKS, Math.min(MOST_COMPARED, periods.length / 8));
        // The step at the change itself is left out, since a device may pause while it switches.
        for (int at = compared; at + compared < periods.length; at++) {
            double before = OrderStatistics.quantile(periods, at - compared, at, 0.5);
            double after = OrderStatistics.quantile(periods, at + 1, at + 1 + compared, 0.5);
            double slack = Math.abs(after - before) / 6;
            if (Math.min(before, after) > 0
                    && Math.abs(after / before - 1) > LEAST_CHANGE
                    && areNear(periods, at - compared, at, before, slack)
                    && areNear(periods, at + 1, at + 1 + compared, after, slack)) {
                int first = Math.abs(periods[at] - after) <= slack ? at : at + 1;
                return Optional.of(change(before, after, first, blocks.time(first)));
            }
        }
        return Optional.empty();
    }

    private static boolean areNear(double[] periods, int from, int to, double period, double slack) {
        return Arrays.stream(periods, from, to).allMatch(one -> Math.abs(one - period) <= slack);
    }

    private static Condition change(double before, double after, int block, long nanos) {
        return new Condition(
                "rate-change",
                "changes the rate of its blocks from " + Text.rounded(1e9 / before, 5) + " Hz to "
                        + Text.rounded(1e9 / after, 5) + " Hz at "
                        + (nanos < LEAST_DATE_NANOS ? Units.seconds(nanos / 1e9) : Instant.ofEpochSecond(0, nanos))
                        + ", with block " + Text.count(block + 1)
                        + "; a rule has one rate, so if a field states it, add that field to --sensor",
                null);
    }
}
