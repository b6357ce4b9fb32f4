package io.tapline.inspect.views;

import io.tapline.inspect.Inspection;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Formats an inspection for the terminal. */
public final class TextView {
    private static final int MOST_SENSORS = 40;

    private TextView() {}

    public static List<String> of(Inspection inspection) {
        List<String> lines = new ArrayList<>(List.of(inspection.input().name()));
        FindingTexts.facts(inspection).forEach(fact -> lines.add("  " + fact));
        lines.add("");
        lines.addAll(aligned(FindingTexts.table(inspection, MOST_SENSORS)));
        if (inspection.sensors().size() > MOST_SENSORS) {
            lines.add(
                    "and " + Text.count(inspection.sensors().size() - MOST_SENSORS) + " more; --format json lists all");
        }
        for (ProposedRule proposal : inspection.proposals()) {
            lines.add("");
            lines.add("Rule for " + FindingTexts.title(proposal) + " ("
                    + Text.counted(proposal.sensors().size(), "sensor") + ")");
            proposal.options().forEach(option -> lines.add("  " + option.words() + "  # " + option.evidence()));
            proposal.stages().forEach(stage -> lines.add("  " + stage.words() + "  # " + stage.evidence()));
            if (proposal.stages().isEmpty()) {
                lines.add("  stages: []  # " + proposal.whyNoStages());
            }
            proposal.offers()
                    .forEach(offer -> lines.add("  # Offer: " + offer.setting().evidence() + " {"
                            + offer.setting().words() + "}"));
        }
        return lines;
    }

    /** Aligns the table, and leaves out the columns that are empty for every sensor. */
    private static List<String> aligned(List<List<String>> rows) {
        List<StringBuilder> lines =
                rows.stream().map(row -> new StringBuilder()).toList();
        IntStream.range(0, rows.get(0).size())
                .filter(column ->
                        rows.stream().skip(1).anyMatch(row -> !row.get(column).equals("-")))
                .forEach(column -> {
                    int width = rows.stream()
                                    .mapToInt(row -> row.get(column).length())
                                    .max()
                                    .orElseThrow()
                            + 2;
                    for (int row = 0; row < rows.size(); row++) {
                        String cell = rows.get(row).get(column);
                        lines.get(row).append(cell).append(" ".repeat(width - cell.length()));
                    }
                });
        return lines.stream().map(line -> line.toString().stripTrailing()).toList();
    }
}
