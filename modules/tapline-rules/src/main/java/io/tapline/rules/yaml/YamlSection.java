package io.tapline.rules.yaml;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** A YAML mapping, with its keys in the file's order. */
public final class YamlSection {
    private static final int DEEPEST = 12;

    private final YamlValue place;
    private final Map<String, YamlValue> entries;

    YamlSection(YamlValue place, Map<String, YamlValue> entries) {
        this.place = place;
        this.entries = entries;
    }

    /** Refuses any other key. Call it first, so that a misspelt key is not reported as a missing one. */
    public YamlSection allowOnly(Collection<String> keys) {
        entries.forEach((key, value) -> {
            if (!keys.contains(key)) {
                throw value.error("unknown key; "
                        + SpellingHints.nearest(key, keys)
                                .map(nearest -> "did you mean '" + nearest + "'?")
                                .orElse("the keys here are " + String.join(", ", keys)));
            }
        });
        return this;
    }

    public YamlSection allowOnly(String... keys) {
        return allowOnly(List.of(keys));
    }

    /** Reads {@code type}, and allows only that type's keys and the common ones. */
    public String type(Map<String, List<String>> keysByType, List<String> common) {
        Set<String> types = new TreeSet<>(keysByType.keySet());
        Optional<String> type = optional("type").map(value -> value.oneOf(types));
        Set<String> own = new LinkedHashSet<>(List.of("type"));
        keysByType.forEach((each, keys) -> own.addAll(each.equals(type.orElse(each)) ? keys : List.of()));
        own.addAll(common);
        keysByType.forEach((other, keys) -> refuse(
                keys.stream().filter(key -> !own.contains(key)).toList(),
                "this key is for type " + other + ", not " + type.orElse("")));
        allowOnly(own);
        return required("type", "one of " + String.join(", ", types)).oneOf(types);
    }

    /** Refuses keys that are known, but make no sense beside the others. */
    public void refuse(Collection<String> keys, String why) {
        for (String key : keys) {
            optional(key).ifPresent(value -> {
                throw value.error(why);
            });
        }
    }

    /** The value of a key that must be there; {@code what} says what it is for. */
    public YamlValue required(String key, String what) {
        return optional(key).orElseThrow(() -> place.error("the key '" + key + "' is missing: " + what));
    }

    /** All values by their keys, for a section whose keys are names that the user chooses. */
    public Map<String, YamlValue> entries() {
        return Collections.unmodifiableMap(entries);
    }

    public Optional<YamlValue> optional(String key) {
        return Optional.ofNullable(entries.get(key));
    }

    /** The node to which an error about the key should point: its value, or this section if the key is absent. */
    public YamlValue placeOf(String key) {
        return optional(key).orElse(place);
    }

    /** The values, as text, of those of {@code keys} that are present. A row of a matrix is one text, such as "[1, 2]". */
    public Map<String, List<String>> words(Collection<String> keys) {
        Map<String, List<String>> words = new LinkedHashMap<>();
        entries.forEach((key, value) -> {
            if (keys.contains(key)) {
                words.put(
                        key,
                        value.isList()
                                ? value.items().stream().map(YamlSection::word).toList()
                                : value.texts());
            }
        });
        return words;
    }

    private static String word(YamlValue item) {
        return item.isList() ? "[" + String.join(", ", item.texts()) + "]" : item.text();
    }

    /** All values, with nested keys joined by dots, as Flink and Kafka spell their options. */
    public Map<String, YamlValue> flattened() {
        Map<String, YamlValue> leaves = new LinkedHashMap<>();
        flatten("", 0, leaves);
        return leaves;
    }

    private void flatten(String prefix, int depth, Map<String, YamlValue> leaves) {
        if (depth > DEEPEST) {
            throw place.error("sections are nested too deeply");
        }
        entries.forEach((key, value) -> {
            if (value.isSection()) {
                value.section().flatten(prefix + key + ".", depth + 1, leaves);
            } else if (leaves.put(prefix + key, value) != null) {
                throw value.error("the key is given twice");
            }
        });
    }
}
