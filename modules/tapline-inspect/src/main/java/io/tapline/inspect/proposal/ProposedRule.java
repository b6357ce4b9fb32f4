package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.SensorFindings;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * The rule that is proposed for one group of sensors.
 *
 * @param offers stages that might remove a part of the signal, and are therefore written as comments
 */
public record ProposedRule(
        List<String> patterns,
        List<SensorFindings> sensors,
        List<ProposedSetting> options,
        List<ProposedSetting> stages,
        List<ProposedSetting> offers) {
    /** If the last group needs more patterns than this, it gets {@code *}, which matches all remaining sensors. */
    private static final int MOST_LAST_PATTERNS = 8;

    /** Returns the rules in the order of the job file, where the first match wins. */
    public static List<ProposedRule> of(List<SensorGroup> groups) {
        List<ProposedRule> proposals = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            SensorGroup group = groups.get(i);
            List<String> later = names(groups.subList(i + 1, groups.size()));
            List<String> patterns = PatternChoice.of(names(List.of(group)), later);
            OptionChoice options = new OptionChoice(group);
            StageChoice stages = new StageChoice(group, Units.frequencyHz(options.rate()));
            proposals.add(new ProposedRule(
                    later.isEmpty() && patterns.size() > MOST_LAST_PATTERNS ? List.of("*") : patterns,
                    group.members(),
                    options.all(),
                    stages.applied(),
                    stages.offered()));
        }
        return proposals;
    }

    private static List<String> names(List<SensorGroup> groups) {
        return groups.stream()
                .flatMap(group -> group.members().stream())
                .map(SensorFindings::sensor)
                .sorted()
                .toList();
    }

    public String whyNoStages() {
        return sensors.stream().allMatch(SensorFindings::isShort)
                ? "The sample is too short to rule out spikes and hum."
                : "The sample shows no spikes and no hum.";
    }

    void write(YamlWriter yaml) {
        long samples = sensors.stream().mapToLong(SensorFindings::samples).sum();
        yaml.comment(1, Text.counted(sensors.size(), "sensor") + ", " + Text.counted(samples, "sample"));
        yaml.item(1, "sensors", patterns.size() == 1 ? patterns.get(0) : patterns);
        for (ProposedSetting option : options) {
            yaml.comment(2, option.evidence());
            option.keys().forEach((key, value) -> yaml.entry(2, key, value));
        }
        if (stages.isEmpty()) {
            yaml.comment(2, whyNoStages() + (offers.isEmpty() ? "" : " To take an offer below, remove the []."));
        }
        yaml.line(2, stages.isEmpty() ? "stages: []" : "stages:");
        stages.forEach(stage -> yaml.comment(3, stage.evidence()).line(3, "- " + YamlWriter.flow(stage.keys())));
        offers.forEach(offer -> yaml.comment(3, offer.evidence()).line(3, "# - " + YamlWriter.flow(offer.keys())));
    }
}
