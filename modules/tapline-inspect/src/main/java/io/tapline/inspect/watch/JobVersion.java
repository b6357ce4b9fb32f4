package io.tapline.inspect.watch;

import io.tapline.job.DryRunReport;
import io.tapline.job.JobFile;
import io.tapline.pipeline.Job;
import io.tapline.report.LiveCharts;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import io.tapline.rules.parse.CoefficientKeys;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.SensorPatterns;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One valid reading of a job file. */
final class JobVersion {
    /** A sensor's rule, with all about it that no sample changes. */
    record Match(RuleText text, Rule rule, String delay, LiveCharts responses) {}

    final Job job;
    final List<RuleText> rules;
    final String sourceText;

    /** The files of coefficients that the rules name. */
    final List<Path> namedFiles;

    private final Map<String, Optional<Match>> matches = new HashMap<>();

    JobVersion(Path file, Map<String, String> environment, StageDesigns designs) {
        job = JobFile.read(file, environment, designs);
        YamlSection root = new YamlFile(file, environment).root().section();
        rules = RuleText.allOf(root.placeOf("filters"));
        sourceText = RuleMessages.json(root.placeOf("source"));
        namedFiles = filesNamedIn("filters", root.placeOf("filters")).toList();
    }

    private static Stream<Path> filesNamedIn(String key, YamlValue value) {
        if (value.isSection()) {
            return value.section().entries().entrySet().stream()
                    .flatMap(entry -> filesNamedIn(entry.getKey(), entry.getValue()));
        }
        if (value.isList()) {
            return value.isEmptyList() ? Stream.of() : value.items().stream().flatMap(item -> filesNamedIn(key, item));
        }
        return CoefficientKeys.namesFile(key, List.of(value.anyText())) && !Units.isNumber(value.anyText())
                ? Stream.of(value.folder().resolve(value.anyText()))
                : Stream.of();
    }

    /** A rule owns its kernels, so only one thread may use the result. */
    Optional<Match> matchFor(String sensor) {
        return matches.computeIfAbsent(
                sensor, name -> RuleText.find(rules, name).flatMap(text -> job.rules().stagedEntries().stream()
                        .filter(entry ->
                                SensorPatterns.of(List.of(entry.sensors())).match(name))
                        .findFirst()
                        .map(entry -> match(text, entry))));
    }

    private Match match(RuleText text, FilterRules.StagedEntry entry) {
        Rule rule = new Rule(entry.stages(), entry.options());
        return new Match(text, rule, delayOf(entry), LiveCharts.responsesOf(rule.stages()));
    }

    /** The delay of each output, in the words of a dry run of this rule alone. */
    private String delayOf(FilterRules.StagedEntry entry) {
        FilterRules alone =
                FilterRules.builder().add("*", entry.stages(), entry.options()).build();
        List<String> lines = DryRunReport.of(new Job(
                job.source(), alone, null, job.sinks(), job.kept(), null, job.flink(), job.secrets(), List.of()));
        return lines.stream()
                .filter(line -> line.matches(" +(delay +.*|output +SENSOR/.*)"))
                .map(line ->
                        line.replaceFirst(" +output +SENSOR/(.*): .*", "$1:").replaceFirst("^ +delay +(.*)", "$1."))
                .collect(Collectors.joining(" "));
    }
}
