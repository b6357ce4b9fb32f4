package io.tapline.rules;

import io.tapline.rules.yaml.YamlValue;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells a user how one list of rules differs from another. Rules are matched by their patterns. */
public final class RuleDifferences {
    private static final int LONGEST_VALUE = 200;

    private RuleDifferences() {}

    /** Returns a line for each rule that is added, changed or removed. It is empty if the lists mean the same. */
    public static List<String> between(List<YamlValue> before, List<YamlValue> after) {
        Map<String, Map<String, String>> old = byPatterns(before);
        Map<String, Map<String, String>> fresh = byPatterns(after);
        List<String> lines = new ArrayList<>();
        fresh.forEach((patterns, keys) -> {
            Map<String, String> was = old.get(patterns);
            if (was == null) {
                lines.add("added    " + patterns);
                keys.forEach((key, value) -> lines.add("           " + Text.printable(key) + ": " + shown(value)));
            } else if (!was.equals(keys)) {
                lines.add("changed  " + patterns);
                Stream.concat(keys.keySet().stream(), was.keySet().stream())
                        .distinct()
                        .filter(key -> !Objects.equals(was.get(key), keys.get(key)))
                        .forEach(key -> lines.add("           " + Text.printable(key) + ": " + shown(was.get(key))
                                + " -> " + shown(keys.get(key))));
            }
        });
        old.keySet().stream()
                .filter(patterns -> !fresh.containsKey(patterns))
                .forEach(patterns -> lines.add("removed  " + patterns));
        if (!old.keySet().stream()
                .filter(fresh::containsKey)
                .toList()
                .equals(fresh.keySet().stream().filter(old::containsKey).toList())) {
            lines.add("the order of the rules changes");
        }
        return lines;
    }

    /** Of two rules with the same patterns, only the first ever applies. */
    private static Map<String, Map<String, String>> byPatterns(List<YamlValue> rules) {
        Map<String, Map<String, String>> all = new LinkedHashMap<>();
        for (YamlValue rule : rules) {
            Map<String, String> keys = new LinkedHashMap<>();
            rule.section().entries().forEach((key, value) -> keys.put(key, RuleMessages.json(key, value)));
            keys.remove("sensors");
            all.putIfAbsent(
                    rule.section().optional("sensors").map(YamlValue::texts).orElse(List.of("*")).stream()
                            .map(Text::printable)
                            .collect(Collectors.joining(", ")),
                    keys);
        }
        return all;
    }

    private static String shown(@Nullable String json) {
        String text = json == null
                ? "(not set)"
                : json.replace("\"", "").replace(",", ", ").replace(":", ": ");
        return text.length() <= LONGEST_VALUE ? text : text.substring(0, LONGEST_VALUE) + "...";
    }
}
