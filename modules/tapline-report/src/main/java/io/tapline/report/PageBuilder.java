package io.tapline.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds an HTML page of arbitrary tables and signal plots, in the style of {@link HtmlReport}. The first row of a
 * table has its headings.
 */
public final class PageBuilder {
    private final HtmlReport.Page page;

    /** Each of the facts has the form {@code name: value}. */
    public PageBuilder(String title, List<String> notices, List<String> facts, List<List<String>> table) {
        List<FilterDescription.Fact> pairs = facts.stream()
                .map(fact -> fact.split(": ", 2))
                .map(parts -> new FilterDescription.Fact(parts[0], parts.length > 1 ? parts[1] : ""))
                .toList();
        page = new HtmlReport.Page(title, notices, new FilterDescription(pairs, table), new ArrayList<>());
    }

    /** Adds a section. The trace is reduced to its plots at once. */
    public void add(String title, String note, List<List<String>> table, SignalTrace trace) {
        HtmlReport.Section plots = trace.section();
        String shown = note + ". Shown is " + plots.title() + ": " + plots.note();
        page.sections()
                .add(new HtmlReport.Section(title, shown, new FilterDescription(List.of(), table), plots.charts()));
    }

    public void write(Path file) {
        HtmlReport.save(file, page);
    }
}
