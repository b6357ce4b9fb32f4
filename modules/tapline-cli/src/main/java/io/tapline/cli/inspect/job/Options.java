package io.tapline.cli.inspect.job;

import io.tapline.cli.inspect.findings.Clock;
import io.tapline.cli.inspect.findings.Findings;
import io.tapline.cli.inspect.findings.Values;
import io.tapline.design.internal.Text;
import io.tapline.design.internal.Units;
import io.tapline.recordings.clock.Cadence.Kind;
import io.tapline.signal.StreamOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Proposes a group's rate and stream options. */
final class Options {
    private static final int MOST_FILLED_PERIODS = 500_000;
    private static final int MOST_WAITING_RECORDS = 1000;

    private final Group group;
    private final List<Clock> clocks;

    Options(Group group) {
        this.group = group;
        clocks = group.members().stream()
                .map(Findings::clock)
                .filter(Objects::nonNull)
                .filter(clock -> clock.kind() == group.clock().kind())
                .toList();
    }

    /** The median over the sensors, as it is written. */
    String rate() {
        return Round.rate(
                median(Clock::ruleRateHz), Math.min(1e-3, 0.01 / group.clock().blockSize()));
    }

    List<Step> all() {
        List<Step> steps = new ArrayList<>(List.of(clock()));
        disorder().ifPresent(steps::add);
        Values values = group.members().get(0).values();
        if (!values.excluded().isEmpty()) {
            steps.add(validRange(values.excluded()));
        }
        if (!values.wrap().isEmpty()) {
            steps.add(Step.of(
                    "The values leap from one end of this range to the other, as an angle's do.",
                    "wrap",
                    values.wrap()));
        }
        return steps;
    }

    private Step clock() {
        String measured = Round.hertz(median(Clock::rateHz));
        if (group.clock().kind() == Kind.UNEVEN) {
            double longest = most(Clock::longestStepNanos);
            double period = 1e9 / Units.frequencyHz(rate());
            boolean holds = group.members().get(0).values().onChange();
            return Step.of(
                    "The stamps keep to no period: " + measured + " on average, with steps of up to "
                            + Units.seconds(longest / 1e9) + "."
                            + (holds ? " A value is sent only when it changes." : ""),
                    "rate",
                    rate(),
                    "grid",
                    holds ? "hold" : "linear",
                    "max-fill",
                    Round.atLeast(Math.min(Math.max(2 * longest, 11 * period), MOST_FILLED_PERIODS * period)));
        }
        double tolerance = most(Clock::toleranceNanos);
        if (tolerance == 0) {
            return Step.of("The stamps are even, at " + measured + ".", "rate", rate());
        }
        return Step.of(
                "The samples come at " + measured + ", but their stamps "
                        + (group.clock().kind() == Kind.BURSTS ? "are in bursts." : "stray by over half a period."),
                "rate",
                rate(),
                "tolerance",
                Round.atLeast(tolerance));
    }

    private Optional<Step> disorder() {
        double late = group.members().stream()
                .mapToDouble(one -> one.arrivals().latenessNanos())
                .max()
                .orElse(0);
        double usual = (double) StreamOptions.defaults().maxDisorder().toNanos();
        // Waiting for a few very late records would hold up all output after each gap.
        double wait = Math.min(
                2 * late,
                Math.max(60e9, MOST_WAITING_RECORDS * 1e9 / group.clock().rateHz()));
        long count = group.members().stream()
                .mapToLong(one -> one.arrivals().disorder())
                .sum();
        return wait <= usual || wait < late
                ? Optional.empty()
                : Optional.of(Step.of(
                        Round.counted(count, "record") + " came out of order, by up to " + Units.seconds(late / 1e9)
                                + ".",
                        "max-disorder",
                        Round.atLeast(wait)));
    }

    private Step validRange(List<Double> fills) {
        long count = group.members().stream()
                .mapToLong(one -> one.values().fills().count())
                .sum();
        String[] range = {"-inf", "inf"};
        for (double fill : fills) {
            range[fill < 0 ? 0 : 1] = Text.rounded(0.99 * fill, 3);
        }
        return Step.of(
                "A likely stand-in for \"no reading\", far from all other values: " + StageChoice.listed(fills) + " in "
                        + Round.counted(count, "sample") + ". These go to the rejects.",
                "valid-range",
                List.of(range));
    }

    private double median(ToDoubleFunction<Clock> measure) {
        double[] all = clocks.stream().mapToDouble(measure).sorted().toArray();
        return all.length == 0 ? measure.applyAsDouble(group.clock()) : all[all.length / 2];
    }

    private double most(ToDoubleFunction<Clock> measure) {
        return clocks.stream().mapToDouble(measure).max().orElse(measure.applyAsDouble(group.clock()));
    }
}
