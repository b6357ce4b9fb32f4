package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.signal.StreamOptions;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Proposes a group's stream options. */
final class OptionChoice {
    private static final int MOST_WAITING_RECORDS = 1000;
    private static final double WAIT_WITH_A_RATE =
            (double) StreamOptions.defaults().maxDisorder().toNanos();

    private OptionChoice() {}

    static List<ProposedSetting> of(SensorGroup group) {
        List<ProposedSetting> settings = new ArrayList<>();
        RateChoice.of(group).ifPresent(rate -> settings.add(rate.setting()));
        disorder(group).ifPresent(settings::add);
        if (!group.needs().excluded().isEmpty()) {
            settings.add(validRange(group));
        }
        if (!group.needs().wrap().isEmpty()) {
            settings.add(ProposedSetting.of(
                    "The values leap by the whole size of this range, as an angle or a signed number does.",
                    "wrap",
                    group.needs().wrap()));
        }
        return settings;
    }

    private static Optional<ProposedSetting> disorder(SensorGroup group) {
        List<SensorFindings> worthWaiting = group.members().stream()
                .filter(one -> one.arrivals().latenessNanos() <= longestWait(one))
                .toList();
        double wait = worthWaiting.stream()
                .mapToDouble(one -> Math.min(2 * one.arrivals().latenessNanos(), longestWait(one)))
                .max()
                .orElse(0);
        if (wait <= (group.clock() == null ? 0 : WAIT_WITH_A_RATE)) {
            return Optional.empty();
        }
        long count = worthWaiting.stream()
                .mapToLong(one -> one.arrivals().disorder())
                .sum();
        double late = worthWaiting.stream()
                .mapToDouble(one -> one.arrivals().latenessNanos())
                .max()
                .orElseThrow();
        return Optional.of(ProposedSetting.of(
                Text.counted(count, "record") + " came out of order, by up to " + Units.seconds(late / 1e9) + ".",
                "max-disorder",
                RoundNumbers.atLeast(wait)));
    }

    /** Waiting for a few very late records would hold up all output. */
    private static double longestWait(SensorFindings sensor) {
        ClockFindings clock = sensor.clock();
        return Math.max(60e9, clock == null ? 0 : MOST_WAITING_RECORDS * 1e9 / clock.rateHz());
    }

    private static ProposedSetting validRange(SensorGroup group) {
        List<Double> sentinels = group.needs().excluded();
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
}
