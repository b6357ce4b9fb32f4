package io.tapline.inspect.findings;

import io.tapline.recordings.Row;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The rate and regularity of a sensor's stamps.
 *
 * @param rateHz the measured rate; for an uneven clock, the mean
 * @param ruleRateHz the rate to propose; for an uneven clock, that of the grid to interpolate onto
 * @param toleranceNanos the {@code tolerance} that a rule needs; 0 if the default will do
 * @param longestStepNanos the longest step between stamps that is not a gap
 * @param sharedStamps how many records repeat the previous stamp, unless coarse stamps or bursts explain that
 * @param blockSize the most samples in a record
 * @param isProven whether there are enough stamps to believe the kind and the rate
 */
public record ClockFindings(
        Kind kind,
        double rateHz,
        double ruleRateHz,
        double toleranceNanos,
        double longestStepNanos,
        int gaps,
        int sharedStamps,
        int blockSize,
        boolean isProven) {
    private static final int MOST_JUDGED = 100_000;

    /** This many stamps prove any kind of clock. */
    private static final int MANY_STAMPS = 30;

    /** This many prove an even clock, if nearly all their steps are nearly the same. */
    private static final int SOME_STAMPS = 8;

    /** On an uneven clock, a step is a gap if it is this many times as long as nearly all others. */
    private static final int GAP_FACTOR = 10;

    /** Empty if the stamps never move, and no rate is given. */
    static Optional<ClockFindings> of(RecordBatch<Origin> records, OptionalDouble givenRateHz) {
        List<Row> rows = IntStream.range(0, Math.min(records.size(), MOST_JUDGED))
                .mapToObj(i -> row(records, i))
                .toList();
        return ClockEstimate.of(rows)
                .or(() -> givenRateHz.stream()
                        .mapToObj(rate -> new ClockEstimate(Kind.EVEN, rate, null, null, ""))
                        .findFirst())
                .map(estimate -> of(records, estimate, givenRateHz.orElse(estimate.rateHz())));
    }

    private static ClockFindings of(RecordBatch<Origin> records, ClockEstimate estimate, double rateHz) {
        double period = 1e9 / rateHz;
        // Each step runs from the last sample of one record to the first of the next.
        double[] steps = IntStream.range(1, records.size())
                .mapToDouble(i ->
                        TimeRules.between(records.time(i - 1), records.time(i)) - (records.count(i - 1) - 1) * period)
                .toArray();
        double tolerance = (double)
                Objects.requireNonNullElse(estimate.tolerance(), Duration.ZERO).toNanos();
        double longest = period + Math.max(period / 2, tolerance);
        double meanRateHz = rateHz;
        int blockSize =
                IntStream.range(0, records.size()).map(records::count).max().orElse(1);
        boolean wanders = estimate.kind() == Kind.EVEN && tolerance == 0 && blockSize == 1 && wander(steps, period);
        Kind kind = wanders ? Kind.UNEVEN : estimate.kind();
        if (kind == Kind.UNEVEN) {
            double limit = GAP_FACTOR * Math.max(period, OrderStatistics.quantile(steps.clone(), 0.99));
            var usual = Arrays.stream(steps)
                    .filter(step -> step > 0 && step <= limit)
                    .summaryStatistics();
            longest = Math.max(period, usual.getMax());
            meanRateHz = usual.getCount() == 0 ? rateHz : 1e9 / usual.getAverage();
        }
        double longestStep = longest;
        boolean explained = tolerance >= period;
        return new ClockFindings(
                kind,
                meanRateHz,
                rateHz,
                tolerance,
                longestStep,
                (int) Arrays.stream(steps).filter(step -> step > longestStep).count(),
                explained
                        ? 0
                        : (int) IntStream.range(1, records.size())
                                .filter(i -> records.time(i) == records.time(i - 1))
                                .count(),
                blockSize,
                records.size() >= MANY_STAMPS || (kind == Kind.EVEN && agree(steps, period, blockSize)));
    }

    private static boolean agree(double[] steps, double period, int blockSize) {
        long close = Arrays.stream(steps)
                .filter(step -> Math.abs(step - period) < period * Math.max(0.1, 0.01 * blockSize))
                .count();
        return steps.length + 1 >= SOME_STAMPS && close >= 0.85 * steps.length;
    }

    /**
     * Whether the steps vary widely and independently. Around an even clock, a long step is followed by a short one, which
     * gives successive errors a correlation of -0.5.
     */
    private static boolean wander(double[] steps, double period) {
        double[] errors = Arrays.stream(steps)
                .map(step -> step / period - 1)
                .filter(error -> Math.abs(error) <= 0.5)
                .toArray();
        double power = Arrays.stream(errors).map(error -> error * error).sum();
        double echo = IntStream.range(1, errors.length)
                .mapToDouble(i -> errors[i] * errors[i - 1])
                .sum();
        return Arrays.stream(errors).filter(error -> Math.abs(error) > 0.2).count() > errors.length / 3
                && echo > -0.25 * power;
    }

    /**
     * Gives each row a different value, so that the estimate takes none for a duplicate. Duplicates are already
     * removed.
     */
    private static Row row(RecordBatch<Origin> records, int record) {
        double[] values = new double[records.count(record)];
        values[0] = record;
        return new Row(record + 1, "", List.of(), records.time(record), new double[][] {values}, null);
    }
}
