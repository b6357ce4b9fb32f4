package io.tapline.signal.internal.rules;

import io.tapline.signal.FilterRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds a sensor's rule by its name. Rules own their kernels, so each thread needs a lookup of its own. */
public final class RuleLookup {
    /** A rule, and the patterns that were given for it together. */
    public record Line(SensorPatterns patterns, Rule rule) {}

    private final List<Line> lines = new ArrayList<>();

    /** With {@code stampUnit}, the source knows its unit, which then replaces that of the options. */
    public RuleLookup(FilterRules source, @Nullable TimeUnit stampUnit) {
        FilterRules.StagedEntry last = null;
        for (FilterRules.StagedEntry entry : source.stagedEntries()) {
            // A job may list thousands of names, and each rule has its own tables.
            if (last == null
                    || !last.stages().equals(entry.stages())
                    || !last.options().equals(entry.options())) {
                TimeUnit unit = stampUnit == null ? entry.options().timeUnit() : stampUnit;
                lines.add(new Line(new SensorPatterns(), new Rule(entry.stages(), entry.options(), unit)));
            }
            lines.get(lines.size() - 1).patterns.add(entry.sensors());
            last = entry;
        }
    }

    public List<Line> lines() {
        return Collections.unmodifiableList(lines);
    }

    /** The first rule that matches, if any. */
    public @Nullable Rule ruleFor(String sensor) {
        for (Line line : lines) {
            if (line.patterns.match(sensor)) {
                return line.rule;
            }
        }
        return null;
    }

    /** The least value that a duration has in any rule. */
    public Duration shortest(Function<Rule, Duration> option) {
        return lines.stream()
                .map(Line::rule)
                .map(option)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** The most by which an output's stamp can be earlier than that of the first sample that it is made of. */
    public long leadNanos() {
        return lines.stream().mapToLong(line -> line.rule.leadNanos()).max().orElseThrow();
    }

    /** What is doubtful about the rules, each warning with its patterns. */
    public List<String> warnings() {
        return lines.stream()
                .flatMap(line -> line.rule.warnings().stream().map(text -> line.patterns + ": " + text))
                .toList();
    }
}
