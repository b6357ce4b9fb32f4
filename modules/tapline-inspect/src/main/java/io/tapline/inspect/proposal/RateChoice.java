package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.OrderStatistics;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.text.Units;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Proposes the rate of a group that needs one, with the tolerance or the grid that its clocks call for. */
record RateChoice(SensorGroup group, ClockFindings clock) {
    private static final int MOST_FILLED_PERIODS = 500_000;

    static Optional<RateChoice> of(SensorGroup group) {
        return Optional.ofNullable(group.clock()).map(clock -> new RateChoice(group, clock));
    }

    /** Returns the median rate of the group's sensors, rounded for the job file. */
    String rate() {
        return RoundNumbers.rate(quantile(ClockFindings::ruleRateHz, 0.5), Math.min(1e-3, 0.01 / clock.blockSize()));
    }

    ProposedSetting setting() {
        String measured = RoundNumbers.hertz(quantile(ClockFindings::rateHz, 0.5));
        if (clock.kind() == Kind.UNEVEN) {
            double longest = quantile(ClockFindings::longestStepNanos, 1);
            double period = 1e9 / Units.frequencyHz(rate());
            boolean holds = group.needs().holds();
            return ProposedSetting.of(
                    "The stamps keep to no period: " + measured + " on average, with steps of up to "
                            + Units.seconds(longest / 1e9) + "." + (holds ? " A value holds until the next." : ""),
                    "rate",
                    rate(),
                    "grid",
                    holds ? "hold" : "linear",
                    "max-fill",
                    RoundNumbers.atLeast(Math.min(Math.max(2 * longest, 11 * period), MOST_FILLED_PERIODS * period)));
        }
        double tolerance = quantile(ClockFindings::toleranceNanos, 1);
        if (tolerance == 0) {
            String stamps = clock.isProven() ? "The stamps are even, at " : "There are too few stamps to prove ";
            return ProposedSetting.of(stamps + measured + ".", "rate", rate());
        }
        return ProposedSetting.of(
                "The samples come at " + measured + ", but their stamps "
                        + (clock.kind() == Kind.BURSTS ? "are in bursts." : "stray by over half a period."),
                "rate",
                rate(),
                "tolerance",
                RoundNumbers.atLeast(tolerance));
    }

    private double quantile(ToDoubleFunction<ClockFindings> measure, double share) {
        List<ClockFindings> alike = group.members().stream()
                .map(SensorFindings::clock)
                .filter(Objects::nonNull)
                .filter(own -> own.kind() == clock.kind() && (own.isProven() || !clock.isProven()))
                .toList();
        return alike.isEmpty()
                ? measure.applyAsDouble(clock)
                : OrderStatistics.quantile(alike.stream().mapToDouble(measure).toArray(), share);
    }
}
