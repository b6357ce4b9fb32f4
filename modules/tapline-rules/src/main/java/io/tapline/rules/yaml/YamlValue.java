package io.tapline.rules.yaml;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** A YAML node: a scalar, a list or a section. It knows its file, line and key, so that every error can name them. */
public final class YamlValue {
    private static final int LARGEST_FILE = 4 << 20;
    private static final Set<Tag> PLAIN_TAGS =
            Set.of(Tag.STR, Tag.INT, Tag.FLOAT, Tag.BOOL, Tag.NULL, Tag.SEQ, Tag.MAP, Tag.ENV_TAG);

    private final YamlFile file;
    private final Node node;
    private final String key;
    private final int line;

    YamlValue(YamlFile file, Node node, String key, int line) {
        this.file = file;
        this.node = node;
        this.key = key;
        this.line = line;
        if (!PLAIN_TAGS.contains(node.getTag())) {
            throw error("YAML tags are not allowed; put a value that starts with ! in quotes");
        }
    }

    static int lineOf(Node node) {
        return node.getStartMark().orElseThrow().getLine() + 1;
    }

    public boolean isSection() {
        return node instanceof MappingNode;
    }

    public boolean isList() {
        return node instanceof SequenceNode;
    }

    public boolean isEmptyList() {
        return node instanceof SequenceNode list && list.getValue().isEmpty();
    }

    /** The text as written, with variables filled in. It may be empty. */
    public String anyText() {
        if (node instanceof ScalarNode scalar && !isMissing()) {
            return file.expand(scalar.getValue(), this);
        }
        throw wrongKind("a single value");
    }

    public String text() {
        String text = anyText();
        if (text.isBlank()) {
            throw error("the value is empty");
        }
        return text;
    }

    /** A list's texts, or a single text as a list of one. */
    public List<String> texts() {
        return isList() ? items().stream().map(YamlValue::text).toList() : List.of(text());
    }

    /** The content of the small file that the text names. It goes with the job, so task managers need no copy. */
    public byte[] fileContent() {
        Path path = parse(folder()::resolve);
        try (InputStream in = Files.newInputStream(path)) {
            byte[] content = in.readNBytes(LARGEST_FILE + 1);
            if (content.length > LARGEST_FILE) {
                throw error("the file is larger than " + (LARGEST_FILE >> 20) + " MiB");
            }
            return content;
        } catch (NoSuchFileException e) {
            throw error("there is no file " + Text.printable(path.normalize().toString()));
        } catch (IOException e) {
            throw error("cannot read " + Text.printable(path.normalize() + ": " + e.getMessage()));
        }
    }

    /** Applies {@code parser} to the text. If it throws, the error gets this value's file, line and key. */
    public <T> T parse(Function<String, T> parser) {
        String text = text();
        return blame(() -> parser.apply(text));
    }

    /**
     * Runs {@code check}. If it throws an {@link IllegalArgumentException}, the error gets this value's file, line and
     * key.
     */
    public <T> T blame(Supplier<T> check) {
        try {
            return check.get();
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public String oneOf(Collection<String> choices) {
        String word = text().toLowerCase(Locale.ROOT);
        if (!choices.contains(word)) {
            throw error("must be one of " + String.join(", ", choices) + ", but is '" + Text.printable(text()) + "'"
                    + SpellingHints.nearest(word, choices)
                            .map(nearest -> "; did you mean '" + nearest + "'?")
                            .orElse(""));
        }
        return word;
    }

    /** The constant whose name, in lower case, is the text. */
    public <E extends Enum<E>> E oneOf(Class<E> type) {
        List<String> names = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        return type.getEnumConstants()[names.indexOf(oneOf(names))];
    }

    public boolean isTrue() {
        return oneOf(List.of("true", "false")).equals("true");
    }

    /** The items of a list, at least one. */
    public List<YamlValue> items() {
        if (!(node instanceof SequenceNode list)) {
            throw wrongKind("a list, with '- ' before each item");
        }
        List<YamlValue> items = new ArrayList<>();
        for (Node item : list.getValue()) {
            items.add(new YamlValue(file, item, key + "[" + (items.size() + 1) + "]", lineOf(item)));
        }
        if (items.isEmpty()) {
            throw error("the list is empty");
        }
        return items;
    }

    public YamlSection section() {
        if (!(node instanceof MappingNode mapping)) {
            throw wrongKind("a section of 'key: value' pairs");
        }
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode name)) {
                throw error("a key must be a plain word");
            }
            String path = (key.isEmpty() ? "" : key + ".") + Text.printable(name.getValue());
            YamlValue value = new YamlValue(file, entry.getValueNode(), path, lineOf(name));
            YamlValue earlier = entries.put(name.getValue(), value);
            if (earlier != null) {
                throw value.error("the key is given twice; it is also on line " + earlier.line);
            }
        }
        return new YamlSection(this, entries);
    }

    /**
     * Marks what this value took from environment variables as secret, so that no message shows it. With {@code whole},
     * the entire value is secret.
     */
    public void conceal(boolean whole) {
        if (whole) {
            file.secrets().add(anyText());
        }
        variables().values().forEach(file.secrets()::add);
    }

    public InvalidInputException error(String rule) {
        return new InvalidInputException(placed(rule));
    }

    public void warn(String doubt) {
        file.warnings().add(placed(doubt));
    }

    /** Throws if this value is in a message, which must not make its reader open a file. */
    public void checkMayNameFile() {
        if (file.isMessage()) {
            throw error("a message cannot name a file; give the numbers, as 'tapline retune' does");
        }
    }

    /** The file's folder, where relative paths start. */
    public Path folder() {
        return file.folder();
    }

    private String placed(String message) {
        String shown = message;
        for (Map.Entry<String, String> variable : variables().entrySet()) {
            shown = Secrets.replace(shown, variable.getValue(), "${" + variable.getKey() + "}");
        }
        return file.name() + ", line " + line + (key.isEmpty() ? "" : ", " + key) + ": "
                + file.secrets().hide(shown);
    }

    private Map<String, String> variables() {
        return node instanceof ScalarNode scalar ? file.variablesIn(scalar.getValue()) : Map.of();
    }

    private boolean isMissing() {
        return node.getTag().equals(Tag.NULL);
    }

    private InvalidInputException wrongKind(String expected) {
        if (isMissing()) {
            return error("the value is missing; expected " + expected);
        }
        String found = isList() ? "a list" : "a single value";
        return error("expected " + expected + ", but found " + (isSection() ? "a section" : found));
    }
}
