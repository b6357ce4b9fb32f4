package io.tapline.inspect.proposal;

import io.tapline.inspect.conditions.Conditions;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.List;

/** The rule that is proposed for one group of sensors. */
public record ProposedRule(
        List<String> patterns,
        List<SensorFindings> sensors,
        List<ProposedSetting> options,
        List<ProposedSetting> stages,
        List<Offer> offers) {
    private static final List<String> ALL = List.of("*");

    /**
     * Returns the rules in the order of the job file, where the first match wins. The last one takes all other sensors.
     */
    public static List<ProposedRule> of(List<SensorFindings> sensors, Conditions conditions) {
        List<SensorGroup> groups = SensorGroup.of(sensors);
        List<ProposedRule> proposals = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            SensorGroup group = groups.get(i);
            List<SensorGroup> later = groups.subList(i + 1, groups.size());
            proposals.add(new ProposedRule(
                    later.isEmpty() ? ALL : PatternChoice.of(names(List.of(group)), names(later)),
                    group.members(),
                    OptionChoice.of(group),
                    new StageChoice(group).applied(),
                    new OfferChoice(group, names(groups.subList(i, groups.size())), conditions).all()));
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

    /** Whether this is the last rule, which also takes the sensors that appear later. */
    public boolean takesAllOthers() {
        return patterns.equals(ALL);
    }

    public String whyNoStages() {
        if (sensors.isEmpty()) {
            return "A sensor that appears later is passed on as it is.";
        }
        return sensors.stream().allMatch(SensorFindings::isShort)
                ? "The sample is too short to rule out spikes and hum."
                : "The sample shows no spikes and no hum.";
    }

    void write(YamlWriter yaml) {
        for (Offer offer : offers) {
            yaml.comment(1, "Offer: " + offer.setting().evidence()).line(1, "# - " + YamlWriter.flow(offer.rule()));
        }
        long samples = sensors.stream().mapToLong(SensorFindings::samples).sum();
        String size = Text.counted(sensors.size(), "sensor") + ", " + Text.counted(samples, "sample");
        if (takesAllOthers()) {
            yaml.comment(
                    1, "All other sensors" + (sensors.isEmpty() ? "" : ", and any that appear later: " + size) + ".");
            yaml.comment(1, whyNoStages()).item(1, "stages", List.of());
            writeOptions(yaml);
            return;
        }
        yaml.comment(1, size).item(1, "sensors", patterns.size() == 1 ? patterns.get(0) : patterns);
        writeOptions(yaml);
        if (stages.isEmpty()) {
            yaml.comment(2, whyNoStages());
        }
        yaml.line(2, stages.isEmpty() ? "stages: []" : "stages:");
        stages.forEach(stage -> yaml.comment(3, stage.evidence()).line(3, "- " + YamlWriter.flow(stage.keys())));
    }

    private void writeOptions(YamlWriter yaml) {
        for (ProposedSetting option : options) {
            yaml.comment(2, option.evidence());
            option.keys().forEach((key, value) -> yaml.entry(2, key, value));
        }
    }
}
