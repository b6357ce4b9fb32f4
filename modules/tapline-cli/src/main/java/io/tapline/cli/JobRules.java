package io.tapline.cli;

import io.tapline.cli.filter.RecordingRules;
import io.tapline.recordings.clock.ClockCheck;
import io.tapline.rules.FiltersSection;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What {@code filter --rules} takes from a job file: its filters, and its source. */
final class JobRules {
    private final YamlFile file;
    private final FilterRules rules;
    private final Optional<JobSource> source;

    JobRules(Path path) {
        file = new YamlFile(path, System.getenv());
        YamlSection root = file.root().section();
        rules = FiltersSection.read(
                root.required("filters", "a list of rules that give each sensor its filter"), TimeUnit.NANOSECONDS);
        source = root.optional("source").map(YamlValue::section).map(JobSource::new);
    }

    List<String> warnings() {
        return file.warnings();
    }

    Optional<JobSource> source() {
        return source;
    }

    /** Whether any of the rules has a rate. */
    boolean hasRate() {
        return rules.stagedEntries().stream().anyMatch(entry -> entry.stages().rateHz() > 0);
    }

    /** The rate of all the rules that have one, if it is the same. */
    OptionalDouble commonRateHz() {
        double[] rates = rules.stagedEntries().stream()
                .mapToDouble(entry -> entry.stages().rateHz())
                .filter(rateHz -> rateHz > 0)
                .distinct()
                .toArray();
        return rates.length == 1 ? OptionalDouble.of(rates[0]) : OptionalDouble.empty();
    }

    /** Applies the rules as the job would: neither a rule's rate nor its tolerance is inferred from the recording. */
    RecordingRules forRecording(TimeUnit resolution, String unnamed) {
        RuleLookup lookup = new RuleLookup(rules, resolution);
        Map<String, Rule> byPattern = new LinkedHashMap<>();
        rules.stagedEntries()
                .forEach(entry -> byPattern.putIfAbsent(entry.sensors(), new Rule(entry.stages(), entry.options())));
        // A job accepts stamps that are rounded to milliseconds, so the check of the clock must accept them too.
        return new RulesFromJob(
                byPattern,
                lookup,
                unnamed,
                resolution == TimeUnit.MILLISECONDS ? Duration.ofMillis(1).minusNanos(1) : null);
    }

    private record RulesFromJob(
            Map<String, Rule> rules,
            RuleLookup lookup,
            String unnamedSensor,
            @Nullable Duration rounding) implements RecordingRules {
        @Override
        public @Nullable Rule ruleOf(String streamName) {
            return lookup.ruleFor(streamName);
        }

        @Override
        public @Nullable ClockCheck clockCheck(Rule rule) {
            return !rule.stages().hasRate()
                            || rule.options().grid().isPresent()
                            || rule.options().tolerance().isPresent()
                    ? null
                    : new ClockCheck(rule.stages().rateHz(), rounding, RecordingRules.fillable(rule));
        }

        @Override
        public String advice(String rate, String maxFill) {
            return "Correct its rule's rate, or as with --grid, give the rule {grid: linear, rate: " + rate
                    + ", max-fill: " + maxFill
                    + "}. If only the stamps are unsteady, give it a tolerance. If its stages"
                    + " need no rate, leave the rate out";
        }
    }
}
