package io.tapline.recordings.clock;

import io.tapline.recordings.Row;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's rate and regularity, estimated from its stamps. Bursts distort the median step and gaps distort the mean,
 * so the stamps are first classified as on a grid, rounded, in packets or in bursts. Each class has its own estimator.
 *
 * @param kind whether the samples have a period, and whether each stamp shows it
 * @param rateHz samples per second; for an uneven clock, a round rate for a grid that suits it
 * @param tolerance how far stamps stray from the grid; null if half a period covers it, or the clock is uneven
 * @param maxFill for an uneven clock, a round duration that covers its longest step; else null
 * @param pattern how the stamps stray, for the user; empty if they do not
 */
public record ClockEstimate(
        Kind kind,
        double rateHz,
        @Nullable Duration tolerance,
        @Nullable Duration maxFill,
        String pattern) {
    /** The kinds of clock. */
    public enum Kind {
        /** Stamps lie on a grid, but for gaps, rounding and jitter. */
        EVEN,
        /** The samples have a period, but were stamped as they arrived, or by too coarse a clock. */
        BURSTS,
        /** There is no one period. */
        UNEVEN;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final int LEAST_EVIDENCE = 3;
    private static final int OPENING_ROWS = 24;
    private static final double MOST_FILLED_POINTS = 500_000;
    private static final long[] ROUND_SECONDS = {
        1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
    };

    /** Estimates the clock from one sensor's stamps, in their order of arrival. Empty if they never move forward. */
    public static Optional<ClockEstimate> of(long... stampsNanos) {
        return of(IntStream.range(0, stampsNanos.length)
                .mapToObj(i -> new Row(i + 1, "", List.of(), stampsNanos[i], new double[][] {{i}}, null))
                .toList());
    }

    /**
     * Estimates the clock from rows, which may hold packets. If there are several sensors, the one with the most rows
     * counts.
     */
    public static Optional<ClockEstimate> of(List<Row> rows) {
        RowIntervals steps = RowIntervals.of(rows);
        // Rows that are often out of order hide the rate. If sorting puts them on a grid, the sorted stamps are used.
        if (steps.oftenGoBack()) {
            RowIntervals sorted = RowIntervals.of(rows.stream()
                    .sorted(Comparator.comparingLong(Row::timeNanos))
                    .toList());
            ClockEstimate inOrder = assumingAPeriod(sorted);
            steps = inOrder != null && inOrder.tolerance == null ? sorted : steps;
        }
        ClockEstimate estimate = assumingAPeriod(steps);
        if (estimate == null || (!estimate.wanders(steps) && estimate.contradiction(steps) == null)) {
            return Optional.ofNullable(estimate);
        }
        // If the clock starts evenly, the user can be told on which line it changes.
        ClockEstimate opening = assumingAPeriod(
                RowIntervals.of(steps.rows().stream().limit(OPENING_ROWS).toList()));
        ClockEstimate change = opening == null || opening.tolerance != null ? null : opening.contradiction(steps);
        double usual = Quantiles.median(steps.stream().filter(step -> step > 0));
        double longest = steps.stream().max().orElseThrow();
        return Optional.of(
                change != null
                        ? uneven(Math.min(usual, 1e9 / change.rateHz), longest, change.pattern)
                        : uneven(usual, longest, "the stamps keep to no period"));
    }

    /** Whether an uneven clock starts evenly, and changes on a line that {@link #pattern} names. */
    public boolean changesPace() {
        return pattern.startsWith(ClockCheck.FROM_LINE);
    }

    static ClockEstimate uneven(double usualStep, double longestStep, String pattern) {
        long period =
                roundSteps().filter(step -> step <= usualStep * 1.01).max().orElse(1);
        double needed = Math.min(Math.max(longestStep, 10.0 * period), MOST_FILLED_POINTS * period);
        long fill = roundSteps()
                .filter(step -> step >= needed && step <= 2 * MOST_FILLED_POINTS * period)
                .min()
                .orElse((long) needed);
        return new ClockEstimate(Kind.UNEVEN, 1e9 / period, null, Duration.ofNanos(fill), pattern);
    }

    /** Round durations such as 20 ms and 15 min, in nanoseconds, to suggest to the user. */
    private static LongStream roundSteps() {
        return LongStream.concat(
                LongStream.iterate(1, ten -> ten < 1e9, ten -> 10 * ten)
                        .flatMap(ten -> LongStream.of(ten, 2 * ten, 5 * ten)),
                LongStream.concat(
                                LongStream.of(ROUND_SECONDS),
                                LongStream.of(2, 7, 30, 365).map(days -> days * 86_400))
                        .map(TimeUnit.SECONDS::toNanos));
    }

    private @Nullable ClockEstimate contradiction(RowIntervals steps) {
        ClockCheck check = new ClockCheck(rateHz, tolerance, 0);
        return steps.rows().stream()
                .map(check::add)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Whether the stamps drift away from every grid. Stamps that are merely late stay within one pause of theirs. */
    private boolean wanders(RowIntervals steps) {
        double period = 1e9 / rateHz;
        double pause = tolerance == null ? 1.5 * period : tolerance.toNanos() / 1.5;
        double[] within =
                steps.stream().filter(step -> step >= 0 && step <= pause).toArray();
        long misfits = DoubleStream.of(within)
                .filter(step -> ClockCheck.fitsNoGrid(step, period))
                .count();
        if (steps.arePackets() || misfits < LEAST_EVIDENCE || (kind == Kind.EVEN && misfits < within.length / 5)) {
            return false;
        }
        // No receiver keeps holding back a slow sensor's samples for several periods.
        boolean slow = period > 0.5e9
                && DoubleStream.of(within).filter(step -> step == 0).count() <= misfits / 2;
        return (slow && misfits > within.length / 3 && pause > 2.2 * period)
                || BurstPeriod.drift(within, period, pause);
    }

    private static @Nullable ClockEstimate assumingAPeriod(RowIntervals steps) {
        if (steps.stream().noneMatch(step -> step > 0)) {
            return null;
        }
        if (steps.arePackets()) {
            return ofPackets(steps);
        }
        double[] forward = steps.stream().filter(step -> step >= 0).toArray();
        double median = Quantiles.median(DoubleStream.of(forward));
        if (median > 0 && isRounded(forward, median)) {
            double period = DoubleStream.of(forward)
                    .filter(step -> step <= 2 * median)
                    .average()
                    .orElse(median);
            return periodic(Kind.EVEN, period, median, "rounded");
        }
        double period = meanNear(forward, meanNear(forward, median));
        if (period > 0 && !hasBursts(forward, period) && !catchesUp(steps.nanos(), period)) {
            return periodic(Kind.EVEN, period, 0, "");
        }
        BurstPeriod bursts = new BurstPeriod(forward);
        return periodic(Kind.BURSTS, bursts.period(), withMargin(bursts.longestPause()), "in bursts");
    }

    private static ClockEstimate periodic(Kind kind, double periodNanos, double toleranceNanos, String pattern) {
        double rate = 1e9 / periodNanos;
        // Stamps that went through a float give 499999.99 for 500 kHz. A round period, as of 1/5min, stays as it is.
        double round = new BigDecimal(rate, new MathContext(3)).doubleValue();
        return new ClockEstimate(
                kind,
                Math.abs(round / rate - 1) < 1e-6 ? round : rate,
                toleranceNanos > 0 ? Duration.ofNanos((long) Math.ceil(toleranceNanos)) : null,
                null,
                pattern);
    }

    private static ClockEstimate ofPackets(RowIntervals steps) {
        double[] nanos = steps.nanos();
        int[] samples = steps.samples();
        double usual = Quantiles.median(IntStream.range(0, nanos.length)
                .mapToDouble(i -> nanos[i] / samples[i])
                .filter(step -> step > 0));
        int[] next = IntStream.range(0, nanos.length)
                .filter(i -> Math.abs(nanos[i] / samples[i] - usual) <= usual / 2)
                .toArray();
        double period = IntStream.of(next).mapToDouble(i -> nanos[i]).sum()
                / IntStream.of(next).mapToDouble(i -> samples[i]).sum();
        double[] errors = IntStream.of(next)
                .mapToDouble(i -> nanos[i] - samples[i] * period)
                .toArray();
        // Lost samples only ever make a packet late; jitter makes some early.
        if (DoubleStream.of(errors).filter(error -> error < -period / 2).count() < LEAST_EVIDENCE) {
            return periodic(Kind.EVEN, period, 0, "");
        }
        return periodic(
                Kind.EVEN,
                period,
                withMargin(DoubleStream.of(errors).map(Math::abs).max().orElse(0)),
                "jittered");
    }

    /** The mean of the steps within half of {@code period} of it. */
    private static double meanNear(double[] steps, double period) {
        return DoubleStream.of(steps)
                .filter(step -> Math.abs(step - period) <= period / 2)
                .average()
                .orElse(period);
    }

    /** Whether steps of two ticks recur as regularly as rounding makes them: 1, 1, 2, 1, 2 ms at 700 Hz. */
    private static boolean isRounded(double[] steps, double tick) {
        if (!isResolution(steps, tick) || DoubleStream.of(steps).anyMatch(step -> step == 0)) {
            return false;
        }
        int[] doubles = IntStream.range(0, steps.length)
                .filter(i -> steps[i] == 2 * tick)
                .toArray();
        double[] spacings = IntStream.range(1, doubles.length)
                .mapToDouble(i -> doubles[i] - doubles[i - 1])
                .toArray();
        return spacings.length > 2 * LEAST_EVIDENCE
                && Quantiles.of(DoubleStream.of(spacings), 0.98)
                        <= 1.2 * Quantiles.of(DoubleStream.of(spacings), 0.02) + 1
                && doubles[doubles.length - 1] - doubles[0] > steps.length / 2;
    }

    /** Whether the stamps can only move by multiples of this, as by whole milliseconds. */
    private static boolean isResolution(double[] steps, double tick) {
        return tick == Math.pow(10, Math.rint(Math.log10(tick)))
                && DoubleStream.of(steps).allMatch(step -> step % tick == 0);
    }

    /** Whether many steps are far too short, the stamps too coarse, or the usual step only the spacing in a burst. */
    private static boolean hasBursts(double[] steps, double period) {
        long tooShort = DoubleStream.of(steps).filter(step -> step < period / 2).count();
        return (tooShort >= LEAST_EVIDENCE && (tooShort > steps.length / 20 || isResolution(steps, period)))
                || BurstPeriod.pause(steps, period) > 0;
    }

    /** Whether short steps make up for the long ones beside them: the stamps were late, and no sample was lost. */
    private static boolean catchesUp(double[] steps, double period) {
        int caughtUp = 0;
        int others = 0;
        for (int start = 0, end = 0; start < steps.length; end++, start = end) {
            double least = period;
            for (; end < steps.length && Math.abs(steps[end] - period) > period / 2; end++) {
                least = Math.min(least, steps[end]);
            }
            if (least >= 0 && least < period) {
                double drift = IntStream.range(Math.max(0, start - 1), Math.min(steps.length, end + 1))
                        .mapToDouble(i -> steps[i] - period)
                        .sum();
                caughtUp += Math.abs(drift) <= period / 2 ? 1 : 0;
                others += Math.abs(drift) <= period / 2 ? 0 : 1;
            }
        }
        return caughtUp >= Math.max(LEAST_EVIDENCE, others);
    }

    /** Adds a margin of 50%, and rounds up to two digits so that the user can type the result. */
    private static double withMargin(double nanos) {
        return new BigDecimal(1.5 * nanos, new MathContext(2, RoundingMode.UP)).doubleValue();
    }
}
