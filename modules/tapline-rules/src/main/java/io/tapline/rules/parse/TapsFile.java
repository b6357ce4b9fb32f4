package io.tapline.rules.parse;

import io.tapline.design.InvalidInputException;
import io.tapline.rules.parse.CoefficientFile.Line;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads taps: one column or one row of numbers, a list in brackets, or the JSON that {@code design} writes. */
final class TapsFile {
    private static final Pattern LIST_START = Pattern.compile("\\[|\\w++\\s*+=\\s*+\\[\\s*+(?:[-+.\\d]|$)");

    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+(?:,\\d+)?(?:[eE][+-]?\\d+)?");

    private final CoefficientFile file;

    private TapsFile(CoefficientFile file) {
        this.file = file;
    }

    static double[] read(Path path) {
        TapsFile taps = new TapsFile(new CoefficientFile("taps", path));
        return taps.file.jsonArray().map(tokens -> taps.numbers(tokens, true)).orElseGet(taps::parseText);
    }

    private double[] parseText() {
        List<Line> lines = file.linesBelowTitles(TapsFile::startsList);
        if (lines.isEmpty() || !startsList(lines.get(0))) {
            return numbers(lines, false);
        }
        int above = lines.get(0).number() - 1;
        String list = "\n".repeat(above) + file.text().lines().skip(above).collect(Collectors.joining("\n"));
        List<Line> inside = linesInBrackets(list, list.indexOf('[') + 1);
        if (!CoefficientFile.lines(list.substring(list.indexOf(']') + 1), 1).isEmpty()) {
            throw new InvalidInputException(file.name() + " must hold one flat list of taps and nothing after it");
        }
        return numbers(inside, true);
    }

    private static boolean startsList(Line line) {
        return LIST_START.matcher(line.text()).lookingAt();
    }

    private double[] numbers(List<Line> lines, boolean bracketed) {
        if (lines.isEmpty()) {
            throw new InvalidInputException(file.name() + " is empty; it needs at least one number");
        }
        boolean decimalCommas = !bracketed && hasDecimalCommas(lines);
        List<Double> taps = new ArrayList<>();
        for (Line line : lines) {
            String[] cells = CoefficientFile.cells(line.text(), decimalCommas);
            if (cells.length > 1 && lines.size() > 1 && !bracketed) {
                throw file.at(
                        line,
                        Text.quoted(line.text())
                                + " has several values; taps must be one column or one row, with decimal points");
            }
            for (String cell : cells) {
                try {
                    taps.add(Units.number(decimalCommas ? cell.replace(',', '.') : cell));
                } catch (InvalidInputException e) {
                    throw file.at(line, e.getMessage() + "; every tap must be one");
                }
            }
        }
        return taps.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private List<Line> linesInBrackets(String text, int start) {
        int end = text.indexOf(']', start);
        if (end < 0) {
            throw new InvalidInputException(file.name() + " ends before its list of taps is closed with ]");
        }
        return CoefficientFile.lines(text.substring(start, end), (int)
                text.substring(0, start).lines().count());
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
                            && CoefficientFile.SEPARATOR_BUT_COMMA
                                    .splitAsStream(first)
                                    .allMatch(DECIMAL_COMMA.asMatchPredicate()));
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
}
