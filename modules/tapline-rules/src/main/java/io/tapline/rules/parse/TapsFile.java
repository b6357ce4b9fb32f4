package io.tapline.rules.parse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tapline.design.InvalidInputException;
import io.tapline.formats.lines.TextEncoding;
import io.tapline.formats.text.Json;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads taps: one column or one row of numbers, a list in brackets, or the JSON that {@code design} writes. */
final class TapsFile {
    private static final int MAX_BYTES = 32 << 20;
    private static final Pattern LIST_START = Pattern.compile("\\[|\\w++\\s*+=\\s*+\\[\\s*+(?:[-+.\\d]|$)");

    // A spreadsheet's #N/A is not a comment, and a line such as "h = 1" or "about 0.5" is not a title. Each may be a
    // damaged tap, so it must cause an error and not be skipped.
    private static final Pattern COMMENT = Pattern.compile("(?:#(?!N/A|[A-Z/0]+[!?])|//|(?:^|(?<=[\\];]))\\s*%).*");
    private static final Pattern TITLE = Pattern.compile(
            "(?i)(?!(?:nan|inf|infinity|na|n/a|null|none)\\b|(?:.*[.,]|[hb]\\s*+=\\s*+-?)\\d++(?:e[+-]?\\d++)?$)\\p{L}.*");

    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+(?:,\\d+)?(?:[eE][+-]?\\d+)?");
    private static final Pattern SEPARATOR = Pattern.compile("\\s*+[,;]\\s*+|\\s++");
    private static final Pattern SEPARATOR_BUT_COMMA = Pattern.compile("\\s*+;\\s*+|\\s++");

    private record Line(int number, String text) {}

    private final String name;

    private TapsFile(Path path) {
        name = "taps file " + Text.printable(path.toString());
    }

    static double[] read(Path path) {
        TapsFile file = new TapsFile(path);
        return file.parse(file.load(path));
    }

    private String load(Path path) {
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

    private double[] parse(String text) {
        int brace = text.indexOf('{');
        if (brace >= 0 && (text.substring(0, brace).isBlank() || text.indexOf("\"taps\"", brace) > 0)) {
            // A comment or an assignment may come first. Its line ends stay, for the line numbers.
            return numbers(
                    tapsInJson(text.substring(0, brace).replaceAll("[^\\r\\n]", "") + text.substring(brace)), true);
        }
        List<Line> lines = lines(text, 1).stream()
                .dropWhile(line -> TITLE.matcher(line.text()).matches() && !startsList(line))
                .toList();
        if (lines.isEmpty() || !startsList(lines.get(0))) {
            return numbers(lines, false);
        }
        int above = lines.get(0).number() - 1;
        String list = "\n".repeat(above) + text.lines().skip(above).collect(Collectors.joining("\n"));
        List<Line> inside = linesInBrackets(list, list.indexOf('[') + 1);
        if (!lines(list.substring(list.indexOf(']') + 1), 1).isEmpty()) {
            throw new InvalidInputException(name + " must hold one flat list of taps and nothing after it");
        }
        return numbers(inside, true);
    }

    /** The elements of the first array that is named {@code taps}, each with its line. */
    private List<Line> tapsInJson(String text) {
        try (JsonParser json = Json.FACTORY.createParser(text)) {
            json.enable(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_YAML_COMMENTS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS.mappedFeature());
            while (json.nextToken() != JsonToken.START_ARRAY || !"taps".equals(json.currentName())) {
                if (!json.hasCurrentToken()) {
                    throw new InvalidInputException(name + " is JSON, but has no array named 'taps'");
                }
            }
            List<Line> taps = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                taps.add(new Line(json.currentTokenLocation().getLineNr(), json.getText()));
            }
            return taps;
        } catch (IOException e) {
            throw new InvalidInputException(name + ": " + Json.fault(e).detail(), e);
        }
    }

    private static boolean startsList(Line line) {
        return LIST_START.matcher(line.text()).lookingAt();
    }

    private double[] numbers(List<Line> lines, boolean bracketed) {
        if (lines.isEmpty()) {
            throw new InvalidInputException(name + " is empty; it needs at least one number");
        }
        boolean decimalCommas = !bracketed && hasDecimalCommas(lines);
        List<Double> taps = new ArrayList<>();
        for (Line line : lines) {
            String[] cells = (decimalCommas ? SEPARATOR_BUT_COMMA : SEPARATOR).split(line.text(), -1);
            if (cells.length > 1 && lines.size() > 1 && !bracketed) {
                throw at(
                        line,
                        Text.quoted(line.text())
                                + " has several values; taps must be one column or one row, with decimal points");
            }
            for (String cell : cells) {
                try {
                    taps.add(Units.number(decimalCommas ? cell.replace(',', '.') : cell));
                } catch (InvalidInputException e) {
                    throw at(line, e.getMessage() + "; every tap must be one");
                }
            }
        }
        return taps.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private List<Line> linesInBrackets(String text, int start) {
        int end = text.indexOf(']', start);
        if (end < 0) {
            throw new InvalidInputException(name + " ends before its list of taps is closed with ]");
        }
        return lines(text.substring(start, end), (int)
                text.substring(0, start).lines().count());
    }

    /** The lines that hold something, without comments, quotes and trailing separators. */
    private static List<Line> lines(String text, int firstNumber) {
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

    /**
     * Whether commas are decimal marks. They are in a row that is split by semicolons or spaces. In a column they are
     * too, unless the digits before them number the rows.
     */
    private static boolean hasDecimalCommas(List<Line> lines) {
        String first = lines.get(0).text();
        if (lines.size() == 1) {
            return first.contains(";")
                    || (first.contains("\t") && !first.contains(",\t"))
                    || (first.contains(" ")
                            && SEPARATOR_BUT_COMMA.splitAsStream(first).allMatch(DECIMAL_COMMA.asMatchPredicate()));
        }
        String second = lines.get(1).text();
        String last = lines.get(lines.size() - 1).text();
        boolean numbered = (second.startsWith("1,") && last.startsWith((lines.size() - 1) + ","))
                || (second.startsWith("2,") && last.startsWith(lines.size() + ","));
        return !numbered
                && lines.stream()
                        .noneMatch(line -> line.text().contains(".")
                                || (line.text().contains(",")
                                        && !DECIMAL_COMMA.matcher(line.text()).matches()));
    }

    private InvalidInputException at(Line line, String problem) {
        return new InvalidInputException(name + ", line " + line.number() + ": " + problem);
    }
}
