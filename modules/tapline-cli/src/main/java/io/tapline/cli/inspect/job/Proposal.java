package io.tapline.cli.inspect.job;

import io.tapline.cli.inspect.findings.Findings;
import io.tapline.design.internal.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * The rule for one group.
 *
 * @param offers stages that are left to the user
 */
public record Proposal(
        List<String> patterns, List<Findings> sensors, List<Step> options, List<Step> stages, List<Step> offers) {
    /** If the last group needs more, it takes all that the others leave. */
    private static final int MOST_LAST_PATTERNS = 8;

    /** In the order of the job file, where the first match wins. */
    public static List<Proposal> of(List<Group> groups) {
        List<Proposal> proposals = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            Group group = groups.get(i);
            List<String> later = names(groups.subList(i + 1, groups.size()));
            List<String> patterns = Patterns.of(names(List.of(group)), later);
            Options options = new Options(group);
            StageChoice stages = new StageChoice(group, Units.frequencyHz(options.rate()));
            proposals.add(new Proposal(
                    later.isEmpty() && patterns.size() > MOST_LAST_PATTERNS ? List.of("*") : patterns,
                    group.members(),
                    options.all(),
                    stages.applied(),
                    stages.offered()));
        }
        return proposals;
    }

    private static List<String> names(List<Group> groups) {
        return groups.stream()
                .flatMap(group -> group.members().stream())
                .map(Findings::sensor)
                .sorted()
                .toList();
    }

    public String whyNoStages() {
        return sensors.stream().allMatch(Findings::isShort)
                ? "The sample is too short to rule out spikes and hum."
                : "The sample shows no spikes and no hum.";
    }

    void write(Yaml yaml) {
        long samples = sensors.stream().mapToLong(Findings::samples).sum();
        yaml.comment(1, Round.counted(sensors.size(), "sensor") + ", " + Round.counted(samples, "sample"));
        yaml.wrapped(1, "- sensors: ", patterns.size() == 1 ? patterns.get(0) : patterns);
        for (Step option : options) {
            yaml.comment(2, option.evidence());
            option.keys().forEach((key, value) -> yaml.entry(2, key, value));
        }
        if (stages.isEmpty()) {
            yaml.comment(2, whyNoStages() + (offers.isEmpty() ? "" : " To take an offer below, remove the []."));
        }
        yaml.line(2, stages.isEmpty() ? "stages: []" : "stages:");
        stages.forEach(stage -> yaml.comment(3, stage.evidence()).line(3, "- " + Yaml.flow(stage.keys())));
        offers.forEach(offer -> yaml.comment(3, offer.evidence()).line(3, "# - " + Yaml.flow(offer.keys())));
    }
}
