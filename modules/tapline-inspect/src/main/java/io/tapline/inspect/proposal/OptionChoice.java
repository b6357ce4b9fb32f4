package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.ValueFindings;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.signal.StreamOptions;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Proposes a group's rate and stream options. */
final class OptionChoice {
    private static final int MOST_FILLED_PERIODS = 500_000;
    private static final int MOST_WAITING_RECORDS = 1000;

    private final SensorGroup group;
    private final List<ClockFindings> clocks;

    OptionChoice(SensorGroup group) {
        this.group = group;
        clocks = group.members().stream()
                .map(SensorFindings::clock)
                .filter(Objects::nonNull)
                .filter(clock -> clock.kind() == group.clock().kind())
                .toList();
    }

    /** Returns the median rate of the group's sensors, rounded for the job file. */
    String rate() {
        return RoundNumbers.rate(
                median(ClockFindings::ruleRateHz),
                Math.min(1e-3, 0.01 / group.clock().blockSize()));
    }

    List<ProposedSetting> all() {
        List<ProposedSetting> settings = new ArrayList<>(List.of(clock()));
        disorder().ifPresent(settings::add);
        ValueFindings values = group.members().get(0).values();
        if (!values.excluded().isEmpty()) {
            settings.add(validRange(values.excluded()));
        }
        if (!values.wrap().isEmpty()) {
            settings.add(ProposedSetting.of(
                    "The values leap from one end of this range to the other, as an angle's do.",
                    "wrap",
                    values.wrap()));
        }
        return settings;
    }

    private ProposedSetting clock() {
        String measured = RoundNumbers.hertz(median(ClockFindings::rateHz));
        if (group.clock().kind() == Kind.UNEVEN) {
            double longest = most(ClockFindings::longestStepNanos);
            double period = 1e9 / Units.frequencyHz(rate());
            boolean holds = group.members().get(0).values().onChange();
            return ProposedSetting.of(
                    "The stamps keep to no period: " + measured + " on average, with steps of up to "
                            + Units.seconds(longest / 1e9) + "."
                            + (holds ? " A value is sent only when it changes." : ""),
                    "rate",
                    rate(),
                    "grid",
                    holds ? "hold" : "linear",
                    "max-fill",
                    RoundNumbers.atLeast(Math.min(Math.max(2 * longest, 11 * period), MOST_FILLED_PERIODS * period)));
        }
        double tolerance = most(ClockFindings::toleranceNanos);
        if (tolerance == 0) {
            return ProposedSetting.of("The stamps are even, at " + measured + ".", "rate", rate());
        }
        return ProposedSetting.of(
                "The samples come at " + measured + ", but their stamps "
                        + (group.clock().kind() == Kind.BURSTS ? "are in bursts." : "stray by over half a period."),
                "rate",
                rate(),
                "tolerance",
                RoundNumbers.atLeast(tolerance));
    }

    private Optional<ProposedSetting> disorder() {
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
                : Optional.of(ProposedSetting.of(
                        Text.counted(count, "record") + " came out of order, by up to " + Units.seconds(late / 1e9)
                                + ".",
                        "max-disorder",
                        RoundNumbers.atLeast(wait)));
    }

    private ProposedSetting validRange(List<Double> sentinels) {
        long count = group.members().stream()
                .mapToLong(one -> one.values().sentinels().count())
                .sum();
        String[] range = {"-inf", "inf"};
        for (double sentinel : sentinels) {
            range[sentinel < 0 ? 0 : 1] = Text.rounded(0.99 * sentinel, 3);
        }
        return ProposedSetting.of(
                "A likely stand-in for \"no reading\", far from all other values: " + StageChoice.listed(sentinels)
                        + " in " + Text.counted(count, "sample") + ". These go to the rejects.",
                "valid-range",
                List.of(range));
    }

    private double median(ToDoubleFunction<ClockFindings> measure) {
        double[] all = clocks.stream().mapToDouble(measure).sorted().toArray();
        return all.length == 0 ? measure.applyAsDouble(group.clock()) : all[all.length / 2];
    }

    private double most(ToDoubleFunction<ClockFindings> measure) {
        return clocks.stream().mapToDouble(measure).max().orElse(measure.applyAsDouble(group.clock()));
    }
}
