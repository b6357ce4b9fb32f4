package io.tapline.rules.parse;

import io.tapline.design.InvalidInputException;
import io.tapline.rules.parse.CoefficientFile.Line;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads second-order sections: a table with a row on each line, a matrix in brackets as Python or MATLAB writes it, the
 * JSON that {@code design} writes, or all the numbers in one row or one column.
 */
final class SectionsFile {
    private static final List<String> HEADER = List.of("b0", "b1", "b2", "a0", "a1", "a2");
    private static final int COLUMNS = HEADER.size();
    private static final String GAIN_CURE = "multiply a separate gain into b0, b1 and b2 of the first row";
    private static final String ROW = "a section is six numbers, b0 b1 b2 a0 a1 a2";

    private static final Pattern MATRIX_START =
            Pattern.compile("(?:\\w++\\s*+=\\s*+)?(?:[\\w.]*array\\()?(?=\\[\\s*+(?:[-+.\\d\\[]|$))");
    private static final Pattern GAIN = Pattern.compile("(?i)(?:g|k|gain|scale ?values?)\\s*+(?:[=:].*)?");
    private static final Pattern TOKEN = Pattern.compile("[\\[\\];,]|[^\\[\\];,\\s]++");

    /** Some numbers that stand together, and the line of the first. */
    private record Row(Line line, List<Double> numbers) {}

    private final String name;
    private final BiFunction<Line, String, InvalidInputException> errors;
    private final List<Row> rows = new ArrayList<>();
    private boolean inRow;

    private SectionsFile(String name, BiFunction<Line, String, InvalidInputException> errors) {
        this.name = name;
        this.errors = errors;
    }

    /** Whether a value holds the numbers themselves, and is not the name of a file. */
    static boolean isList(String value) {
        String text = value.strip();
        return text.startsWith("[")
                || Arrays.stream(CoefficientFile.cells(text, false)).allMatch(Units::isNumber);
    }

    /** Reads the value of a flag or a job key. */
    static double[][] parseList(String text) {
        SectionsFile list = new SectionsFile("sos", (line, problem) -> new InvalidInputException("sos: " + problem));
        list.readMatrix(List.of(new Line(1, "[" + text + "]")));
        return list.sections();
    }

    static double[][] read(Path path) {
        CoefficientFile file = new CoefficientFile("sos", path);
        SectionsFile reader = new SectionsFile(file.name(), file::at);
        file.jsonArray()
                .ifPresentOrElse(reader::readJson, () -> reader.readText(file.linesBelowTitles(SectionsFile::isData)));
        return reader.sections();
    }

    /** A gain, or a row whose first number is damaged, starts with a letter. To skip it as a title would change the filter. */
    private static boolean isData(Line line) {
        String[] cells = CoefficientFile.cells(line.text(), false);
        return MATRIX_START.matcher(line.text()).lookingAt()
                || GAIN.matcher(line.text()).matches()
                || namesColumnsInAnotherOrder(line)
                || Arrays.stream(cells).filter(Units::isNumber).count() >= COLUMNS - 1;
    }

    private static boolean namesColumnsInAnotherOrder(Line line) {
        List<String> names = List.of(CoefficientFile.cells(line.text().toLowerCase(Locale.ROOT), false));
        return names.size() == COLUMNS && names.containsAll(HEADER) && !names.equals(HEADER);
    }

    private void readJson(List<Line> tokens) {
        for (Line token : tokens) {
            if (token.text().equals("[") || token.text().equals("]")) {
                inRow = false;
            } else {
                add(token, token.text());
            }
        }
    }

    private void readText(List<Line> lines) {
        for (Line line : lines) {
            if (namesColumnsInAnotherOrder(line)) {
                throw errors.apply(line, "the columns are in another order, but " + ROW);
            }
            if (GAIN.matcher(line.text()).matches()) {
                throw errors.apply(
                        line,
                        Text.quoted(line.text())
                                + " is a separate gain; multiply it into b0, b1 and b2 of the first row");
            }
        }
        Matcher start = MATRIX_START.matcher(lines.isEmpty() ? "" : lines.get(0).text());
        if (start.lookingAt()) {
            List<Line> matrix = new ArrayList<>(lines);
            matrix.set(0, new Line(lines.get(0).number(), lines.get(0).text().substring(start.end())));
            readMatrix(matrix);
            return;
        }
        for (Line line : lines) {
            // Commas are decimal marks if the line has six numbers without them.
            boolean decimalCommas = CoefficientFile.cells(line.text(), true).length == COLUMNS
                    && Arrays.stream(CoefficientFile.cells(line.text(), true)).noneMatch(cell -> cell.endsWith(","));
            inRow = false;
            for (String cell : CoefficientFile.cells(line.text(), decimalCommas)) {
                add(line, decimalCommas ? cell.replace(',', '.') : cell);
            }
        }
    }

    /** A row ends at a bracket or a semicolon. It also ends with its line, unless it has brackets of its own. */
    private void readMatrix(List<Line> lines) {
        int depth = 0;
        boolean closed = false;
        for (Line line : lines) {
            inRow &= depth > 1;
            String previous = "";
            for (Matcher tokens = TOKEN.matcher(line.text()); tokens.find(); previous = tokens.group()) {
                String token = tokens.group();
                if (closed && !token.equals(")")) {
                    throw errors.apply(
                            line, Text.quoted(token) + " follows the matrix, which must stand alone; " + GAIN_CURE);
                }
                switch (token) {
                    case "[", "]" -> {
                        depth += token.equals("[") ? 1 : -1;
                        closed = depth == 0;
                        inRow = false;
                    }
                    case ";" -> inRow = false;
                    case "," -> {
                        if (previous.equals(",")) {
                            throw errors.apply(line, "a number is missing between two commas");
                        }
                    }
                    default -> {
                        if (!closed) {
                            add(line, token);
                        }
                    }
                }
            }
        }
        if (!closed) {
            throw new InvalidInputException(name + " ends before its matrix is closed with ]");
        }
    }

    private void add(Line line, String cell) {
        if (!inRow) {
            rows.add(new Row(line, new ArrayList<>()));
            inRow = true;
        }
        try {
            rows.get(rows.size() - 1).numbers().add(Units.number(cell));
        } catch (InvalidInputException e) {
            throw errors.apply(line, e.getMessage() + "; " + ROW);
        }
    }

    private double[][] sections() {
        if (rows.isEmpty()) {
            throw new InvalidInputException(name + " is empty; " + ROW);
        }
        boolean isFlat =
                rows.size() == 1 || rows.stream().allMatch(row -> row.numbers().size() == 1);
        for (int i = 0; i < rows.size() && !isFlat; i++) {
            int count = rows.get(i).numbers().size();
            if (count != COLUMNS) {
                throw errors.apply(
                        rows.get(i).line(),
                        "row " + (i + 1) + " has " + count + (count == 1 ? " number, but " : " numbers, but ") + ROW
                                + (count == 1 ? "; " + GAIN_CURE : ""));
            }
        }
        double[] all = rows.stream()
                .flatMap(row -> row.numbers().stream())
                .mapToDouble(Double::doubleValue)
                .toArray();
        if (all.length % COLUMNS != 0) {
            throw new InvalidInputException(name + " has " + all.length + (all.length == 1 ? " number" : " numbers")
                    + ", which is no multiple of six; " + ROW);
        }
        return IntStream.range(0, all.length / COLUMNS)
                .mapToObj(row -> Arrays.copyOfRange(all, COLUMNS * row, COLUMNS * (row + 1)))
                .toArray(double[][]::new);
    }
}
