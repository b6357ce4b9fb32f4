package io.tapline.inspect.views;

import io.tapline.inspect.Inspection;
import io.tapline.inspect.conditions.Condition;
import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.ValueFindings;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.RoundNumbers;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The facts and the table of sensors, which the terminal and the HTML page both show. */
final class FindingTexts {
    private static final int MOST_LISTED = 3;
    private static final List<String> HEADINGS = List.of(
            "Sensor",
            "Samples",
            "Rate",
            "Clock",
            "Gaps",
            "Disorder",
            "Repeats",
            "Missing",
            "Fill values",
            "Spikes",
            "Tones",
            "Also");

    private FindingTexts() {}

    /** Lines of the form {@code name: value}. */
    static List<String> facts(Inspection inspection) {
        List<String> facts = new ArrayList<>(inspection.input().facts());
        facts.add("found: " + Text.counted(inspection.sensors().size(), "sensor") + " with "
                + Text.counted(inspection.input().readings().samples(), "sample") + ", for "
                + Text.counted(inspection.proposals().size(), "rule"));
        facts.add("the job would reject: "
                + (inspection.rejects().isEmpty()
                        ? "nothing"
                        : inspection.rejects().entrySet().stream()
                                .map(entry -> Text.count(entry.getValue()) + " "
                                        + entry.getKey().word())
                                .collect(Collectors.joining(", "))));
        return facts;
    }

    /** The headings, and a row for each of the first sensors. */
    static List<List<String>> table(Inspection inspection, int most) {
        List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
        inspection.sensors().stream()
                .limit(most)
                .forEach(sensor -> rows.add(row(sensor, inspection.conditions().in(sensor))));
        return rows;
    }

    static String title(ProposedRule proposal) {
        return proposal.takesAllOthers()
                ? "all other sensors"
                : few(proposal.patterns().stream().map(Text::printable).toList());
    }

    private static List<String> row(SensorFindings sensor, List<Condition> conditions) {
        ClockFindings clock = sensor.clock();
        ValueFindings values = sensor.values();
        return List.of(
                Text.printable(sensor.sensor()),
                Text.count(sensor.samples()),
                clock == null || !sensor.hasKnownRate() ? "?" : RoundNumbers.hertz(clock.rateHz()),
                sensor.provenClock().map(proven -> proven.kind().word()).orElse("unknown"),
                count(sensor.gaps()),
                count(sensor.disorder()),
                count(sensor.repeats()),
                count(sensor.missing()),
                count(values.sentinels().count())
                        + values.sentinels().values().stream()
                                .map(sentinel -> " of " + Text.rounded(sentinel, 10))
                                .collect(Collectors.joining(" and")),
                count(values.spikes().count()),
                few(values.tones().stream()
                        .map(tone -> RoundNumbers.hertz(tone.hz()))
                        .toList()),
                few(conditions.stream().map(Condition::name).toList()));
    }

    private static String count(int count) {
        return count == 0 ? "-" : Text.count(count);
    }

    private static String few(List<String> all) {
        if (all.size() <= MOST_LISTED) {
            return all.isEmpty() ? "-" : String.join(", ", all);
        }
        return String.join(", ", all.subList(0, MOST_LISTED)) + " and " + Text.count(all.size() - MOST_LISTED)
                + " more";
    }
}
