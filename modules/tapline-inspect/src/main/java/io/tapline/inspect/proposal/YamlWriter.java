package io.tapline.inspect.proposal;

import io.tapline.rules.yaml.YamlFile;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.api.lowlevel.Serialize;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/**
 * Lays out a job file as entries with comments between them. A value is a text, a {@link Template}, or a list or map of
 * values.
 *
 * <p>SnakeYAML Engine writes each entry. It does not get the whole document, because it would put the comment for a list
 * item after the dash, and indent a commented-out item so that it could not be enabled by removing the {@code #}.
 */
public final class YamlWriter {
    private static final int WIDTH = 110;

    /** Text that reads well without quotes. */
    private static final Pattern WORD = Pattern.compile("(?!(?i:null)$)(-?[\\w$]|[./]\\w)[\\w./+-]*");

    /** Characters that could end a comment, or mislead someone who reads the file. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\uFFFE\\uFFFF]");

    /** A value whose <code>${NAME}</code> is meant to be replaced when the job is read. */
    record Template(String text) {}

    private final StringBuilder text = new StringBuilder();

    /** Adds a line as it is, so it must hold no text from a user except through {@link #flow}. */
    YamlWriter line(int depth, String line) {
        text.append("  ".repeat(depth)).append(line).append('\n');
        return this;
    }

    YamlWriter entry(int depth, String key, Object value) {
        text.append(dump(Map.of(key, value), FlowStyle.BLOCK).indent(2 * depth));
        return this;
    }

    /** Starts an item of a list with its first entry. Its other entries follow at {@code depth + 1}. */
    YamlWriter item(int depth, String key, Object value) {
        String entry = dump(Map.of(key, value), FlowStyle.BLOCK).indent(2 * depth + 2);
        return line(depth, "- " + entry.strip());
    }

    /** Adds a comment, wrapped between words. */
    YamlWriter comment(int depth, String comment) {
        Pattern.compile("(.{1," + (WIDTH - 2 * depth - 2) + "}|[^ ]+)(?: |$)")
                .matcher(INVISIBLE.matcher(comment).replaceAll("?"))
                .results()
                .forEach(part -> line(depth, "# " + part.group(1)));
        return this;
    }

    /** Writes a map on one line, in braces. */
    public static String flow(Map<String, Object> map) {
        return dump(map, FlowStyle.FLOW).strip();
    }

    private static String dump(Map<String, Object> map, FlowStyle style) {
        DumpSettings settings = DumpSettings.builder()
                // This schema has only strings, so that a number needs neither quotes nor a tag.
                .setSchema(new FailsafeSchema())
                .setUseUnicodeEncoding(!INVISIBLE.matcher(map.toString()).find())
                .setSplitLines(false)
                .setIndicatorIndent(2)
                .setIndentWithIndicator(true)
                .build();
        return new Present(settings)
                .emitToString(
                        new Serialize(settings).serializeOne(node(map, style)).iterator());
    }

    private static Node node(Object value, FlowStyle style) {
        if (value instanceof Map<?, ?> map) {
            List<NodeTuple> entries = map.entrySet().stream()
                    .map(entry -> new NodeTuple(node(entry.getKey(), style), node(entry.getValue(), style)))
                    .toList();
            return new MappingNode(Tag.MAP, entries, style);
        }
        if (value instanceof List<?> list) {
            List<Node> items = list.stream().map(item -> node(item, style)).toList();
            return new SequenceNode(Tag.SEQ, items, list.toString().length() < WIDTH - 20 ? FlowStyle.FLOW : style);
        }
        if (value instanceof Template template) {
            return new ScalarNode(Tag.STR, template.text, ScalarStyle.DOUBLE_QUOTED);
        }
        String literal = YamlFile.literal(value.toString());
        return new ScalarNode(
                Tag.STR, literal, WORD.matcher(literal).matches() ? ScalarStyle.PLAIN : ScalarStyle.DOUBLE_QUOTED);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
