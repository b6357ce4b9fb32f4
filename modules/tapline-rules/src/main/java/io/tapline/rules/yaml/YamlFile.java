package io.tapline.rules.yaml;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.YamlUnicodeReader;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** One YAML file, read as nodes only, so that no tag in it can build an object. */
public final class YamlFile {
    private static final int MOST_CHARACTERS = 64 << 20;
    private static final Pattern VARIABLE = Pattern.compile("\\$(\\$?)\\{([A-Za-z_]\\w*)(?::-([^}]*))?}");

    private final Path path;
    private final Map<String, String> environment;
    private final boolean isMessage;
    private final Map<String, String> usedVariables = new ConcurrentHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final Secrets secrets = new Secrets();

    public YamlFile(Path path, Map<String, String> environment) {
        this(path, environment, false);
    }

    /** Reads a message. Its sender may know nothing of this machine, so it can name neither a file nor a variable. */
    public static YamlValue message(String name, byte[] content) {
        return new YamlFile(Path.of(name), Map.of(), true).root(new ByteArrayInputStream(content));
    }

    /** Escapes what would be read as a variable. */
    public static String literal(String text) {
        return VARIABLE.matcher(text).replaceAll(found -> Matcher.quoteReplacement("$" + found.group()));
    }

    private YamlFile(Path path, Map<String, String> environment, boolean isMessage) {
        this.isMessage = isMessage;
        this.path = path;
        this.environment = environment;
    }

    /** Reads the file. */
    public YamlValue root() {
        if (!Files.exists(path) || Files.isDirectory(path)) {
            throw new InvalidInputException(name() + ": there is no such file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            return root(in);
        } catch (IOException e) {
            throw new InvalidInputException(name() + ": the file cannot be read; check its permissions", e);
        }
    }

    /** Reads text that stands for the file's content. */
    public YamlValue root(String text) {
        return root(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    private YamlValue root(InputStream in) {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new CoreSchema())
                .setCodePointLimit(MOST_CHARACTERS)
                .setMaxAliasesForCollections(1000)
                .build();
        // The parser's exceptions quote the file, passwords too, so none is kept as a cause.
        try {
            StreamReader text = new StreamReader(settings, new YamlUnicodeReader(in));
            Parser parser = isMessage ? new MessageParser(name(), settings, text) : new ParserImpl(settings, text);
            Node root = new Composer(settings, parser)
                    .getSingleNode()
                    .orElseThrow(() -> new InvalidInputException(name() + ": the file is empty"));
            return new YamlValue(this, root, "", YamlValue.lineOf(root));
        } catch (MarkedYamlEngineException e) {
            throw syntaxError(e);
        } catch (YamlEngineException e) {
            throw new InvalidInputException(name() + ": "
                    + (e.getCause() instanceof CharacterCodingException
                            ? "the file is not UTF-8 or UTF-16; save it as UTF-8"
                            : "not valid YAML: " + e.getMessage()));
        } catch (NumberFormatException e) {
            throw new InvalidInputException(name() + ": not valid YAML: a \\U escape names no character");
        } catch (StackOverflowError e) {
            throw new InvalidInputException(name() + ": lists and sections are nested too deeply");
        }
    }

    /** Where relative paths start. */
    public Path folder() {
        return path.toAbsolutePath().resolveSibling("");
    }

    public List<String> warnings() {
        return warnings;
    }

    public Secrets secrets() {
        return secrets;
    }

    boolean isMessage() {
        return isMessage;
    }

    String name() {
        return Text.printable(path.toString());
    }

    /** Replaces each <code>${NAME}</code> and <code>${NAME:-default}</code> in the text of {@code place}. */
    String expand(String text, YamlValue place) {
        return VARIABLE.matcher(text).replaceAll(found -> {
            if (!found.group(1).isEmpty()) {
                return Matcher.quoteReplacement(found.group().substring(1));
            }
            if (isMessage) {
                throw place.error("a message cannot name an environment variable");
            }
            String value = environment.get(found.group(2));
            if (found.group(3) != null && (value == null || value.isEmpty())) {
                return Matcher.quoteReplacement(found.group(3));
            }
            if (value == null) {
                throw place.error("the environment variable " + found.group(2) + " is not set");
            }
            usedVariables.put(found.group(2), value);
            return Matcher.quoteReplacement(value);
        });
    }

    /** The values that {@code text} has taken from the environment so far, by name. */
    Map<String, String> variablesIn(String text) {
        Map<String, String> values = new HashMap<>(usedVariables);
        values.keySet()
                .retainAll(VARIABLE.matcher(text)
                        .results()
                        .map(found -> found.group(2))
                        .toList());
        return values;
    }

    private static boolean followsNoBreakSpace(Mark mark) {
        int lineEnds = 0;
        for (int i = Math.min(mark.getPointer(), mark.getBuffer().length - 1); i >= 0 && lineEnds < 2; i--) {
            if (mark.getBuffer()[i] == '\u00a0') {
                return true;
            }
            lineEnds += mark.getBuffer()[i] == '\n' ? 1 : 0;
        }
        return false;
    }

    private InvalidInputException syntaxError(MarkedYamlEngineException e) {
        String place = e.getProblemMark()
                .map(mark -> ", line " + (mark.getLine() + 1) + ", column " + (mark.getColumn() + 1))
                .orElse("");
        String problem = e.getProblem();
        String context = String.valueOf(e.getContext());
        if (problem.contains("alias") || context.contains("alias")) {
            problem = "a value that starts with * must be in quotes, unless an anchor defines it";
        } else if (problem.contains("tag") || context.contains("tag")) {
            problem = "a value that starts with ! must be in quotes";
        } else if (problem.contains("(TAB)")) {
            problem = "indent with spaces, not tabs";
        } else if (e.getProblemMark().filter(YamlFile::followsNoBreakSpace).isPresent()) {
            problem = "there is a no-break space on this line or the one before; type a plain space instead";
        } else if (problem.endsWith("but got {")) {
            problem += "; inside braces or brackets, write \"${NAME}\" in quotes";
        } else if (context.contains("quoted scalar") || context.contains("simple key")) {
            problem += e.getContextMark()
                    .map(mark -> " " + context + " that starts on line " + (mark.getLine() + 1))
                    .orElse("");
        }
        return new InvalidInputException(name() + place + ": not valid YAML: " + Text.printable(problem));
    }
}
