package io.tapline.rules.parse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tapline.design.InvalidInputException;
import io.tapline.formats.lines.TextEncoding;
import io.tapline.formats.text.Json;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A text file of a filter's coefficients: its lines, comments, titles and numbers, which taps and sections share. */
final class CoefficientFile {
    private static final int MAX_BYTES = 32 << 20;

    // A spreadsheet's #N/A is not a comment, and a line such as "h = 1" or "about 0.5" is not a title. Each may be a
    // damaged tap, so it must cause an error and not be skipped.
    private static final Pattern COMMENT = Pattern.compile("(?:#(?!N/A|[A-Z/0]+[!?])|//|(?:^|(?<=[\\];]))\\s*%).*");
    private static final Pattern TITLE = Pattern.compile(
            "(?i)(?!(?:nan|inf|infinity|na|n/a|null|none)\\b|(?:.*[.,]|[hb]\\s*+=\\s*+-?)\\d++(?:e[+-]?\\d++)?$)\\p{L}.*");

    private static final Pattern SEPARATOR = Pattern.compile("\\s*+[,;]\\s*+|\\s++");
    static final Pattern SEPARATOR_BUT_COMMA = Pattern.compile("\\s*+;\\s*+|\\s++");

    record Line(int number, String text) {}

    private final String key;
    private final String name;
    private final String text;

    /** Reads the file. {@code key} is the job key that names it, and the name of its array if it is JSON. */
    CoefficientFile(String key, Path path) {
        this.key = key;
        name = key + " file " + Text.printable(path.toString());
        text = load(name, path);
    }

    private static String load(String name, Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InvalidInputException(name + " is larger than the limit of 32 MiB");
            }
            return TextEncoding.decode(bytes).replace('\u2212', '-').replace('\u00a0', ' ');
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(name + " does not exist", e);
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new InvalidInputException(name + " cannot be read: " + cause, e);
        }
    }

    String name() {
        return name;
    }

    String text() {
        return text;
    }

    /** If the file is JSON, the tokens inside the first array that has the key's name, each with its line. */
    Optional<List<Line>> jsonArray() {
        int brace = text.indexOf('{');
        if (brace < 0 || !(text.substring(0, brace).isBlank() || text.indexOf('"' + key + '"', brace) > 0)) {
            return Optional.empty();
        }
        // A comment or an assignment may come first. Its line ends stay, for the line numbers.
        String object = text.substring(0, brace).replaceAll("[^\\r\\n]", "") + text.substring(brace);
        try (JsonParser json = Json.FACTORY.createParser(object)) {
            json.enable(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_YAML_COMMENTS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS.mappedFeature());
            while (json.nextToken() != JsonToken.START_ARRAY || !key.equals(json.currentName())) {
                if (!json.hasCurrentToken()) {
                    throw new InvalidInputException(name + " is JSON, but has no array named '" + key + "'");
                }
            }
            List<Line> tokens = new ArrayList<>();
            int depth = json.getParsingContext().getNestingDepth();
            while (json.nextToken() != JsonToken.END_ARRAY
                    || json.getParsingContext().getNestingDepth() >= depth) {
                tokens.add(new Line(json.currentTokenLocation().getLineNr(), json.getText()));
            }
            return Optional.of(tokens);
        } catch (IOException e) {
            throw new InvalidInputException(name + ": " + Json.fault(e).detail(), e);
        }
    }

    /** The lines that hold something, from the first that is no title or that the reader takes for data. */
    List<Line> linesBelowTitles(Predicate<Line> isData) {
        return lines(text, 1).stream()
                .dropWhile(line -> TITLE.matcher(line.text()).matches() && !isData.test(line))
                .toList();
    }

    /** The lines that hold something, without comments, quotes and trailing separators. */
    static List<Line> lines(String text, int firstNumber) {
        List<Line> lines = new ArrayList<>();
        int number = firstNumber;
        for (String raw : text.lines().toList()) {
            String line =
                    COMMENT.matcher(raw).replaceFirst("").replace("\"", "").strip();
            int end = line.length();
            while (end > 0 && ",; \t".indexOf(line.charAt(end - 1)) >= 0) {
                end--;
            }
            if (end > 0) {
                lines.add(new Line(number, line.substring(0, end)));
            }
            number++;
        }
        return lines;
    }

    static String[] cells(String line, boolean decimalCommas) {
        return (decimalCommas ? SEPARATOR_BUT_COMMA : SEPARATOR).split(line, -1);
    }

    InvalidInputException at(Line line, String problem) {
        return new InvalidInputException(name + ", line " + line.number() + ": " + problem);
    }
}
