package io.tapline.recordings.table;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.columns.ColumnTrend;
import io.tapline.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table whose cells are separated by a character or by spaces, as in CSV and TSV. */
final class DelimitedTable extends LineTable {
    private static final int BODY_LINES = 60;
    private static final Pattern DIGIT = Pattern.compile("\\d");
    private static final Pattern FRACTION_OF_A_SECOND = Pattern.compile(":\\d\\d\\.\\d");
    private static final Pattern COMMA_NUMBER = Pattern.compile("\\s*[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?\\s*");

    private final RecordLines lines;
    private final Separator separator;
    private final RowShape shape;
    private final TableHeader header;
    private final List<String> names;
    private final Preamble preamble;
    private final String doubt;

    /**
     * Sensor names such as {@code #3} that full rows have started with. A short row that starts with one is data, not a
     * comment.
     */
    private final Set<String> namesLikeComments = new HashSet<>();

    private @Nullable Line lastFullLine;

    DelimitedTable(LineReader reader, List<Line> first, RecordingOptions options) throws IOException {
        DateParser dates = new DateParser(options.dateOrder());
        List<Line> body = body(first);
        separator =
                options.separator() != null ? new Separator(options.separator()) : infer(first, body, options, dates);
        lines = new RecordLines(reader, separator, dates);
        List<Cells> rows = new ArrayList<>();
        long last = first.get(first.size() - 1).number();
        for (Line line = lines.next(); line != null; line = line.number() < last ? lines.next() : null) {
            rows.add(separator.cut(line));
        }
        shape = shapeOf(body(rows.stream().map(Cells::line).toList()), separator, dates);
        HeaderFinder finder = new HeaderFinder(rows, shape, separator);
        TableHeader found = options.header() == null ? finder.find() : finder.onLine(options.header());
        boolean bare = options.header() == null && Preamble.startAndRateLead(rows, options.rateHz());
        header = bare ? TableHeader.none(2) : found;
        if (options.header() == null) {
            finder.refuseLaterNames(header);
        }
        preamble = new Preamble(rows.subList(0, header.firstRow()), bare);
        doubt = options.header() == null ? finder.doubt(header) : "";
        List<Cells> data = rows.subList(header.firstRow(), rows.size());
        names = columnNames(data);
        lastFullLine = data.stream()
                .filter(row -> row.extent() == names.size() && !isComment(row, shape))
                .map(Cells::line)
                .findFirst()
                .orElse(null);
        data.stream().map(this::screen).filter(Objects::nonNull).forEach(head::add);
    }

    /** A first cell such as {@code #N/A}, or a sensor named {@code #3}, does not make a comment. */
    static boolean isComment(Cells row, RowShape shape) {
        if (!Separator.isComment(row.line().text()) || NumberParser.isMissing(row.get(0))) {
            return !row.get(0).isEmpty() && row.line().text().startsWith("\"#") && row.extent() == 1;
        }
        return !(shape.kind(0) == CellKind.TEXT && row.extent() == shape.width() && shape.isData(row));
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public String unit(int column) {
        return column < header.units().size() ? header.units().get(column) : "";
    }

    @Override
    public OptionalDouble statedRate() {
        return preamble.rateHz();
    }

    @Override
    public String description() {
        Line line = header.line();
        return separator.description() + (line == null ? ", no header" : ", header on line " + line.number()) + doubt;
    }

    @Override
    public @Nullable Cells next() throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            Cells row = screen(separator.cut(line));
            if (row != null) {
                return row;
            }
        }
        return null;
    }

    /** Some lines that are most likely data: the later half of those with digits. */
    private static List<Line> body(List<Line> first) {
        List<Line> digits = Quantiles.spread(first, 10 * BODY_LINES).stream()
                .filter(line -> DIGIT.matcher(line.text()).find())
                .toList();
        List<Line> plain = digits.stream()
                .filter(line -> !Separator.isComment(line.text()))
                .toList();
        List<Line> candidates = plain.isEmpty() ? digits : plain;
        if (candidates.isEmpty()) {
            throw noData();
        }
        return Quantiles.spread(candidates.subList(candidates.size() / 2, candidates.size()), BODY_LINES);
    }

    private static RowShape shapeOf(List<Line> body, Separator separator, DateParser dates) {
        List<Cells> rows = body.stream().map(separator::cut).toList();
        RowShape shape = new RowShape(rows, dates);
        if (shape.hasData()) {
            return shape;
        }
        Cells row = rows.get(0);
        throw new InvalidInputException("found no column of numbers: line "
                + row.line().number()
                + (row.fault() == null ? " is " + Text.quoted(row.line().text()) : " is unreadable, " + row.fault()));
    }

    private static InvalidInputException noData() {
        return new InvalidInputException("found no rows of data");
    }

    /** Settles whether {@code 12,5} is one number or two, by the header or by a first column that counts up. */
    private static Separator infer(List<Line> first, List<Line> body, RecordingOptions options, DateParser dates) {
        Separator separator = Separator.of(body, dates);
        if (!separator.equals(Separator.COMMA)
                || !body.stream()
                        .map(line -> Separator.ARROW.matcher(line.text()).replaceFirst(""))
                        .allMatch(COMMA_NUMBER.asMatchPredicate())) {
            return separator;
        }
        if (Separator.ARROW.matcher(body.get(0).text()).find()) {
            if (options.decimal() == null) {
                throw oneNumberOrTwo(body.get(0));
            }
            return options.decimal() == DecimalMark.COMMA ? Separator.SPACES : separator;
        }
        List<Cells> rows = first.stream().map(separator::cut).toList();
        TableHeader header = new HeaderFinder(rows, shapeOf(body, separator, dates), separator).find();
        if (header.names().size() > 1) {
            return separator;
        }
        if (options.decimal() != DecimalMark.COMMA && countsUp(rows.subList(header.firstRow(), rows.size()))) {
            return separator;
        }
        if (options.decimal() == DecimalMark.COMMA || header.firstRow() > 0) {
            return Separator.NONE;
        }
        throw oneNumberOrTwo(body.get(0));
    }

    private static InvalidInputException oneNumberOrTwo(Line line) {
        return new InvalidInputException("line " + line.number() + ", " + Text.quoted(line.text())
                + ", could be one number or two; give --decimal comma or --separator comma");
    }

    private static boolean countsUp(List<Cells> rows) {
        double[] firsts = rows.stream()
                .map(row -> row.get(0))
                .filter(NumberParser::isPlain)
                .mapToDouble(NumberParser::parsePlain)
                .toArray();
        return new ColumnTrend(firsts).risesEvenly();
    }

    private List<String> columnNames(List<Cells> data) {
        List<String> all = new ArrayList<>(header.names());
        boolean tooFew = separator.equals(Separator.COMMA) && all.size() > 1 && all.size() < shape.width();
        if (tooFew && data.stream().flatMap(row -> row.texts().stream()).noneMatch(DelimitedTable::hasDecimalPoint)) {
            throw new InvalidInputException("the rows have " + shape.width() + " cells under " + all.size()
                    + " names; if commas also mark decimals, save the file with semicolons, or else name each column");
        }
        while (all.size() < shape.width()) {
            all.add("");
        }
        return all;
    }

    /** Whether the cell has a decimal point. The dots in a date do not count. */
    private static boolean hasDecimalPoint(String cell) {
        return cell.contains(".")
                && (DecimalMark.isNumber(cell)
                        || FRACTION_OF_A_SECOND.matcher(cell).find());
    }

    /** Returns the row if it is data, or null if it is empty, a comment or a repeated header. */
    private @Nullable Cells screen(Cells row) {
        Line line = row.line();
        if (isCommentOrHeader(row)) {
            skipped++;
            return null;
        }
        if (row.fault() != null) {
            return row;
        }
        refuseAnotherHeader(row);
        if (preamble.repeats(row) && shape.startsWithKey(row)) {
            return Cells.settings(line);
        }
        int extent = row.extent();
        if (extent > names.size()) {
            return Cells.faulty(
                    line, "the row has " + extent + " cells, but the table has " + names.size() + " columns");
        }
        if (extent == names.size()) {
            lastFullLine = line;
            if (Separator.isComment(row.get(0))) {
                namesLikeComments.add(row.get(0));
            }
        } else if (extent > 0 && separator.equals(Separator.SPACES) && lastFullLine != null) {
            return aligned(row, lastFullLine);
        }
        // In a file with one column, a pair of quotes marks a missing value, unlike an empty line.
        boolean empty = extent == 0 && !(names.size() == 1 && line.text().contains("\""));
        skipped += empty ? 1 : 0;
        return empty ? null : row;
    }

    private boolean isCommentOrHeader(Cells row) {
        return (isComment(row, shape) && !namesLikeComments.contains(row.get(0)))
                || (header.line() != null
                        && row.line().text().equals(header.line().text()));
    }

    private void refuseAnotherHeader(Cells row) {
        List<String> given = header.names();
        if (given.contains(row.get(0))
                && 2
                                * row.texts().stream()
                                        .filter(cell -> !cell.isEmpty() && given.contains(cell))
                                        .count()
                        > Math.max(2, row.extent())
                && !row.texts().equals(given)
                && !shape.isData(row)) {
            throw new InvalidInputException("line " + row.line().number()
                    + " repeats the header with its columns in another order, or with others; split the file there");
        }
    }

    private static Cells aligned(Cells row, Line fullLine) {
        try {
            SpaceSeparatedCells full = SpaceSeparatedCells.of(fullLine.text());
            SpaceSeparatedCells words = SpaceSeparatedCells.of(row.line().text());
            if (!words.isPadded()) {
                return row;
            }
            List<String> cells = words.under(full);
            if (cells == null) {
                throw new BadRecordException("the row is short, and its cells do not line up with the columns");
            }
            return Cells.of(row.line(), cells);
        } catch (BadRecordException e) {
            return Cells.faulty(row.line(), e.detail());
        }
    }
}
