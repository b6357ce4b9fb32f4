package io.tapline.inspect.watch;

import io.tapline.rules.RuleMessages;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.internal.rules.SensorPatterns;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A rule as it was written. Equal settings have equal text, whether they are from a file or from a control topic. */
record RuleText(List<String> sensors, Map<String, String> settings) {
    /** Eight numbers of a list, and the rest of it. */
    private static final Pattern LONG_LIST = Pattern.compile("(\\[(?:[-+.\\deE]+,){8})[-+.\\deE,]+");

    static List<RuleText> allOf(YamlValue filters) {
        return filters.items().stream().map(RuleText::of).toList();
    }

    /** The first rule that matches, as in the job. */
    static Optional<RuleText> find(List<RuleText> rules, String sensor) {
        return rules.stream().filter(rule -> rule.patterns().match(sensor)).findFirst();
    }

    private static RuleText of(YamlValue rule) {
        Map<String, String> settings = new LinkedHashMap<>();
        rule.section().entries().forEach((key, value) -> settings.put(key, RuleMessages.json(key, value)));
        settings.remove("sensors");
        return new RuleText(
                rule.section().optional("sensors").map(YamlValue::texts).orElse(List.of("*")), settings);
    }

    SensorPatterns patterns() {
        return SensorPatterns.of(sensors);
    }

    String describe() {
        String json = settings.entrySet().stream()
                .map(setting -> setting.getKey() + ":" + setting.getValue())
                .collect(Collectors.joining(","));
        return LONG_LIST
                .matcher(json)
                .replaceAll("$1...")
                .replace("\"", "")
                .replace(",", ", ")
                .replace(":", ": ");
    }
}
