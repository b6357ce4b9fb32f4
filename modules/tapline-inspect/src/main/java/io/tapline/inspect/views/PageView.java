package io.tapline.inspect.views;

import io.tapline.inspect.Inspection;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.YamlWriter;
import io.tapline.report.PageBuilder;
import io.tapline.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes an inspection as an HTML page: a table of the sensors, and for each rule a plot of its longest signal before
 * and after.
 */
public final class PageView {
    private static final int MOST_SENSORS = 10_000;
    private static final int MOST_RULES = 30;

    private PageView() {}

    public static void write(Inspection inspection, Path file) {
        List<String> notices = new ArrayList<>(inspection.warnings());
        if (inspection.sensors().size() > MOST_SENSORS) {
            notices.add("The table has the first " + Text.count(MOST_SENSORS) + " sensors; --format json lists all.");
        }
        List<ProposedRule> proposals = inspection.proposals().stream()
                .filter(proposal -> !proposal.sensors().isEmpty())
                .toList();
        if (proposals.size() > MOST_RULES) {
            notices.add("Only the " + MOST_RULES + " rules with the most sensors are shown.");
        }
        PageBuilder page = new PageBuilder(
                inspection.input().name(),
                notices,
                FindingTexts.facts(inspection),
                FindingTexts.table(inspection, MOST_SENSORS));
        for (ProposedRule proposal : proposals.subList(Math.max(0, proposals.size() - MOST_RULES), proposals.size())) {
            List<List<String>> rule = new ArrayList<>(List.of(List.of("In the rule", "Evidence")));
            proposal.options().forEach(option -> rule.add(List.of(option.words(), option.evidence())));
            proposal.stages().forEach(stage -> rule.add(List.of(stage.words(), stage.evidence())));
            if (proposal.stages().isEmpty()) {
                rule.add(List.of("stages: []", proposal.whyNoStages()));
            }
            proposal.offers()
                    .forEach(offer -> rule.add(
                            List.of("not applied", offer.setting().evidence() + " " + YamlWriter.flow(offer.rule()))));
            page.add(
                    FindingTexts.title(proposal),
                    Text.counted(proposal.sensors().size(), "sensor"),
                    rule,
                    inspection.trial().trace(proposal.sensors().get(0)));
        }
        page.write(file);
    }
}
