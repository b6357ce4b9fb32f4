package io.tapline.rules;

import io.tapline.design.InvalidInputException;
import io.tapline.rules.parse.CoefficientKeys;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.text.Text;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads and writes the messages of a control topic, each the YAML or JSON of <code>{filters: [...]}</code>.
 *
 * @param stampUnit the unit to which the source's timestamps were rounded
 * @param keepsStamps whether the sink writes whole messages, so that no rule may change a timestamp
 */
public record RuleMessages(TimeUnit stampUnit, boolean keepsStamps) implements Serializable {
    public static final int MOST_BYTES = 8 << 20;

    /** Each filter subtask keeps the taps in its state, so this is 32 MB in each. */
    private static final long MOST_TAPS = 4_000_000;

    private static final int MOST_RULES = 10_000;
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

    /** Designs the message's rules, or throws an {@link InvalidInputException} that starts with its name. */
    public FilterRules read(String name, byte[] message, StageDesigns designs) {
        YamlValue filters = filters(name, message);
        if (filters.items().size() > MOST_RULES) {
            throw filters.error("a message holds at most " + Text.count(MOST_RULES) + " rules");
        }
        FilterRules rules = FiltersSection.read(filters.items(), stampUnit, designs, MOST_TAPS);
        if (keepsStamps) {
            filters.blame(() -> new RecordRules(rules, stampUnit));
        }
        return rules;
    }

    /** Returns the message's list of rules. */
    public static YamlValue filters(String name, byte[] message) {
        if (message.length > MOST_BYTES) {
            throw new InvalidInputException(name + " is larger than " + (MOST_BYTES >> 20) + " MiB");
        }
        return YamlFile.message(name, message).section().allowOnly("filters").required("filters", "the list of rules");
    }

    /** Writes a list of rules as a message, with its variables filled in and its files of coefficients put in as numbers. */
    public static byte[] write(YamlValue filters) {
        return ("{\"filters\":" + json(filters) + "}").getBytes(StandardCharsets.UTF_8);
    }

    /** Spells a value so that equal settings give equal text, however their YAML was laid out. */
    public static String json(YamlValue value) {
        if (value.isSection()) {
            return value.section().entries().entrySet().stream()
                    .map(entry -> quoted(entry.getKey()) + ":" + json(entry.getKey(), entry.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value.isList()) {
            return value.isEmptyList()
                    ? "[]"
                    : value.items().stream().map(RuleMessages::json).collect(Collectors.joining(",", "[", "]"));
        }
        String text = value.anyText();
        return JSON_NUMBER.matcher(text).matches() ? text : quoted(YamlFile.literal(text));
    }

    /** The same for the value of a key, which may name a file of coefficients. */
    public static String json(String key, YamlValue value) {
        YamlValue only = value.isList() && !value.isEmptyList() && value.items().size() == 1
                ? value.items().get(0)
                : value;
        if (only.isList() || only.isSection() || !CoefficientKeys.namesFile(key, List.of(only.anyText()))) {
            return json(value);
        }
        only.checkMayNameFile();
        String rows = Arrays.deepToString(new Object[] {
            only.parse(name -> CoefficientKeys.read(key, only.folder().resolve(name)))
        });
        return rows.substring(1, rows.length() - 1).replace(" ", "");
    }

    /** YAML refuses some characters that JSON allows as they are, so all but ASCII is escaped. */
    private static String quoted(String text) {
        return text.chars()
                .mapToObj(c -> c < ' ' || c > '~' || c == '"' || c == '\\'
                        ? String.format(Locale.ROOT, "\\u%04x", c)
                        : Character.toString(c))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
