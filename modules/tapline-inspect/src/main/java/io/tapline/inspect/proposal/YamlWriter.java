package io.tapline.inspect.proposal;

import io.tapline.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes YAML with comments, in which a user's text can be nothing but text. */
public final class YamlWriter {
    private static final int WIDTH = 110;
    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null)$)(-?[\\w$]|[./]\\w)[\\w./+-]*");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{[A-Za-z_]\\w*(:-[^}]*)?}");

    /** A value whose <code>${NAME}</code> is meant to be filled in. */
    public record Template(String text) {}

    private final StringBuilder text = new StringBuilder();

    YamlWriter line(int depth, String line) {
        text.append("  ".repeat(depth)).append(line).append('\n');
        return this;
    }

    /** A value is a text, a {@link Template}, or a list or map of such. A map gets a line for each key. */
    YamlWriter entry(int depth, String key, Object value) {
        if (value instanceof Map<?, ?> map) {
            line(depth, flow(key) + ":");
            map.forEach((inner, each) -> entry(depth + 1, inner.toString(), each));
            return this;
        }
        return wrapped(depth, flow(key) + ": ", value);
    }

    /** One value after {@code opening}. A long list goes on over further lines. */
    YamlWriter wrapped(int depth, String opening, Object value) {
        if (!(value instanceof List<?> list) || list.size() < 2) {
            return line(depth, opening + flow(value));
        }
        List<String> items = list.stream().map(item -> flow(item) + ",").collect(Collectors.toList());
        items.set(items.size() - 1, flow(list.get(list.size() - 1)) + "]");
        return fill(depth, opening + "[" + items.remove(0), " ".repeat(opening.length()), items);
    }

    YamlWriter comment(int depth, String words) {
        return fill(depth, "#", "#", List.of(escaped(words).split(" ", -1)));
    }

    private YamlWriter fill(int depth, String first, String later, List<String> words) {
        StringBuilder line = new StringBuilder(first);
        for (String word : words) {
            if (2 * depth + line.length() + word.length() >= WIDTH && line.length() > later.length()) {
                line(depth, line.toString());
                line = new StringBuilder(later);
            }
            line.append(' ').append(word);
        }
        return line(depth, line.toString());
    }

    /** A value on one line. */
    public static String flow(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(YamlWriter::flow).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Template template) {
            return quoted(template.text);
        }
        String plain = value.toString();
        return PLAIN.matcher(plain).matches()
                ? plain
                : quoted(VARIABLE.matcher(plain).replaceAll(found -> Matcher.quoteReplacement("$" + found.group())));
    }

    private static String quoted(String plain) {
        return '"' + escaped(plain.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    private static String escaped(String plain) {
        return plain.codePoints()
                .mapToObj(character -> {
                    String own = Character.toString(character);
                    boolean safe = Text.printable(own).equals(own) && character != 0xFFFE && character != 0xFFFF;
                    return safe
                            ? own
                            : String.format(Locale.ROOT, character > 0xFFFF ? "\\U%08x" : "\\u%04x", character);
                })
                .collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
