package io.tapline.recordings.table;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds where the data starts, and the names and units among the titles, settings and comments above it. */
final class HeaderFinder {
    private static final int SETTINGS_LINES = 100;
    private static final int LINES_BELOW_NAMES = 5;
    private static final int NUMBERS_ABOVE_NAMES = 20;

    /** Matches a horizontal rule, or a row of units that are all dashes. */
    private static final Pattern RULE = Pattern.compile("[-=_+|:\\s]{4,}|(?=.*[,;\\t])[-,;\"\\s]*-[-,;\"\\s]*");

    private static final Pattern GARBLED_NUMBER = Pattern.compile("(^|[^\\p{L}\\p{Nd}])\\p{Nd}+[.,\\uff0e]\\p{Nd}");

    private final List<Cells> rows;
    private final RowShape shape;
    private final Separator separator;

    HeaderFinder(List<Cells> rows, RowShape shape, Separator separator) {
        this.rows = rows;
        this.shape = shape;
        this.separator = separator;
    }

    TableHeader find() {
        int start = dataStart();
        int at = namesLine(start);
        if (at < 0) {
            return TableHeader.none(start);
        }
        while (at > 0 && isUnitsBelowNames(at)) {
            at--;
        }
        int first = at + 1;
        // Skip the units and comments below the names. A row with a garbled first cell is data, and so are two rows of
        // missing values in a row.
        while (first < start
                && !(isAllMissing(first - 1) && isAllMissing(first))
                && !isFault(first)
                && (isComment(first) || (rows.get(first).fault() == null && shape.dataCells(rows.get(first)) == 0))) {
            first++;
        }
        List<String> units = at + 1 < first ? names(at + 1).texts() : List.of();
        return new TableHeader(rows.get(at).line(), names(at).texts(), units, first);
    }

    /**
     * The header on the line that the user named, where 0 means no header. Only a row of units may stand between it and
     * the data.
     */
    TableHeader onLine(int number) {
        if (number == 0) {
            return TableHeader.none(0);
        }
        int at = IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).line().number() == number)
                .findFirst()
                .orElseThrow(() ->
                        new InvalidInputException("--header: line " + number + " is empty, skipped or too far down"));
        boolean units = at + 1 < rows.size() && isUnitsBelowNames(at + 1);
        return new TableHeader(
                rows.get(at).line(),
                names(at).texts(),
                units ? names(at + 1).texts() : List.of(),
                at + (units ? 2 : 1));
    }

    /**
     * A hint for the user if the header is in doubt, or else an empty string. In a file with one column, a name below a
     * title looks just like a failed reading below a name.
     */
    String doubt(TableHeader found) {
        int at = found.firstRow() - 1;
        return shape.width() == 1 && at > 0 && rows.get(at).line().equals(found.line()) && !isComment(at - 1)
                ? " (if that is a failed reading, give --header "
                        + rows.get(at - 1).line().number() + ")"
                : "";
    }

    /** Refuses a table in which a line of names follows the first few rows, which are then settings and no data. */
    void refuseLaterNames(TableHeader found) {
        int first = found.firstRow();
        for (int i = first + 1; i < Math.min(first + NUMBERS_ABOVE_NAMES, (first + rows.size()) / 2); i++) {
            Cells row = rows.get(i);
            if (!isComment(i) && isLaterNames(i, found) && !isFailedRow(row, found)) {
                long line = row.line().number();
                throw new InvalidInputException("line " + line + " looks like the header, but the numbers from line "
                        + rows.get(first).line().number() + " stand above it; give --header " + line
                        + ", or if those are data, --header "
                        + (found.line() == null ? "none" : found.line().number()));
            }
        }
    }

    /** Names may have numbers among them, but only below lines that are too short for data, or after a time's name. */
    private boolean isLaterNames(int index, TableHeader found) {
        boolean named = found.line() != null && found.names().size() >= shape.width();
        if (shape.width() == 1) {
            return index <= found.firstRow() + 2
                    && isFullNames(index)
                    && (!named || Preamble.namesRate(found.names().get(0)));
        }
        Cells row = rows.get(index);
        boolean shortAbove =
                rows.subList(found.firstRow(), index).stream().anyMatch(above -> above.extent() < shape.width());
        return isFullNames(index)
                || (shape.startsWithText(row)
                        && row.extent() >= shape.width()
                        && (isNumbered(index) || (shortAbove && !named)));
    }

    /** Whether a row of words is the same header again, or is what a logger writes when its readings fail. */
    private boolean isFailedRow(Cells row, TableHeader found) {
        return found.names().contains(row.get(0))
                || (row.extent() > 1
                        && Set.copyOf(row.texts().subList(0, row.extent())).size() == 1)
                || row.texts().stream().map(ColumnName::new).anyMatch(ColumnName::isFault)
                || row.texts().stream()
                        .allMatch(cell ->
                                cell.isEmpty() || GARBLED_NUMBER.matcher(cell).find())
                || (shape.width() == 1
                        && rows.stream()
                                        .filter(other -> other.texts().equals(row.texts()))
                                        .count()
                                > 1);
    }

    /**
     * Whether the line is a key with its values, such as {@code Rows,400} or {@code Gain,2.5,2.5}. Numbers that name
     * channels differ from each other, and are whole unless they are many, as a spectrum's frequencies are.
     */
    private boolean isSetting(int index) {
        Cells row = rows.get(index);
        if (row.extent() == 1) {
            String[] parts = row.get(0).split("[,;:=\\t]", 2);
            return parts.length == 2 && Preamble.namesRate(parts[0]);
        }
        List<String> values = row.texts().subList(1, row.extent());
        ColumnName key = new ColumnName(row.get(0));
        if (values.isEmpty() || key.isOnlyTime() || key.hintsAtTime() || !DecimalMark.isNumber(values.get(0))) {
            return false;
        }
        boolean whole = values.stream().noneMatch(DecimalMark::isIn);
        boolean channels = values.size() == 1
                ? values.get(0).matches(key.isTime() ? "\\d{1,3}" : "[01]")
                : Set.copyOf(values).size() == values.size() && (whole || values.size() > 4);
        return Preamble.namesRate(key.text())
                || (!key.text().isEmpty() && !channels && values.stream().allMatch(DecimalMark::isNumber));
    }

    private int dataStart() {
        boolean named = false;
        for (int i = 0; i < rows.size(); i++) {
            Cells row = rows.get(i);
            if (isComment(i)
                    || RULE.matcher(RecordLimits.excerpt(row.line().text())).matches()) {
                continue;
            }
            boolean mayBeSetting = named ? shape.startsWithKey(row) : shape.mayBeSetting(row);
            if (isFault(i) || (shape.isData(row) && !isNumbering(row) && !(mayBeSetting && namesFollow(i)))) {
                return i;
            }
            named = row.extent() == 0 ? named : isFullNames(i);
        }
        return rows.size();
    }

    private boolean namesFollow(int index) {
        for (int i = index + 1; i < Math.min(rows.size(), index + SETTINGS_LINES); i++) {
            Cells row = rows.get(i);
            if (shape.isData(row) && !shape.mayBeSetting(row)) {
                return false;
            }
            if (shape.width() > 1
                    && !isComment(i)
                    && isFullNames(i)
                    && Set.copyOf(row.texts()).size() >= shape.width()) {
                return true;
            }
        }
        return false;
    }

    /** The likeliest line of names above {@code start}, or -1. */
    private int namesLine(int start) {
        int[] near = IntStream.iterate(start - 1, i -> i >= 0, i -> i - 1)
                .filter(i -> !isComment(i) && rows.get(i).extent() > 0 && !isAllMissing(i) && !isSetting(i))
                .limit(LINES_BELOW_NAMES)
                .toArray();
        int[] comments = IntStream.iterate(start - 1, i -> i >= 0, i -> i - 1)
                .filter(this::isComment)
                .limit(LINES_BELOW_NAMES)
                .toArray();
        int last = near.length == 0 ? -1 : near[0];
        return IntStream.of(
                        first(near, i -> i == last && isNumbered(i) && !(i > 0 && isFullNames(i - 1))),
                        first(near, this::isFullNames),
                        first(comments, i -> isFullNames(i) && isOnlyNames(names(i))),
                        first(near, i -> !isSpaced() && shape.isNames(rows.get(i))))
                .filter(i -> i >= 0)
                .findFirst()
                .orElse(-1);
    }

    private static int first(int[] indexes, IntPredicate test) {
        return IntStream.of(indexes).filter(test).findFirst().orElse(-1);
    }

    private boolean isFullNames(int index) {
        Cells names = names(index);
        return shape.isNames(names) && (isSpaced() ? names.extent() == shape.width() : names.extent() >= shape.width());
    }

    private boolean isOnlyNames(Cells comment) {
        return comment.texts().size() <= shape.width() + 1
                && comment.texts().stream().noneMatch(name -> name.contains("=") || name.contains(": "));
    }

    /** Whether the line is a header that names channels by number, as in {@code time,1,2}. */
    private boolean isNumbered(int index) {
        Cells row = rows.get(index);
        boolean timeFirst = shape.startsWithText(row) && (index == 0 || new ColumnName(row.get(0)).isTime());
        return isNumbering(row) || (timeFirst && row.extent() == shape.width() && shape.dataCells(row) > 0);
    }

    /** Whether the row is the header that pandas gives to unnamed columns: {@code ,0,1,2}. */
    private boolean isNumbering(Cells row) {
        return row.extent() > 1
                && IntStream.range(0, row.extent())
                        .allMatch(i -> row.get(i).equals(i == 0 ? "" : String.valueOf(i - 1)));
    }

    private boolean isUnitsBelowNames(int index) {
        Cells above = names(index - 1);
        if (above.line().number() + 1 != rows.get(index).line().number() || above.extent() < shape.width()) {
            return false;
        }
        List<ColumnName> cells = names(index).texts().stream()
                .filter(cell -> !cell.isEmpty())
                .map(ColumnName::new)
                .toList();
        if (cells.stream().anyMatch(ColumnName::isTime)) {
            return false;
        }
        if (2 * cells.stream().filter(ColumnName::isUnit).count() > cells.size()) {
            return shape.startsWithText(above) || shape.isNames(above);
        }
        boolean timeAbove = above.texts().stream().map(ColumnName::new).anyMatch(ColumnName::isTime);
        return timeAbove && cells.stream().anyMatch(ColumnName::isUnit) && shape.isNames(above);
    }

    /** The line's cells as names: without a comment mark, and with names that hold spaces kept whole. */
    private Cells names(int index) {
        Cells row = rows.get(index);
        String text = row.line().text().replaceFirst("^\\s*(#+|%+|//) *", "");
        Cells cut = separator.cut(new Line(row.line().number(), text, row.line().tooLong()));
        boolean spaced = isSpaced() || (isComment(index) && cut.extent() == 1 && shape.width() > 1);
        List<String> names = new ArrayList<>(spaced ? spacedNames(cut.line()) : cut.texts());
        // R writes quoted row numbers, with no name above them.
        if (names.size() == shape.width() - 1
                && index + 1 < rows.size()
                && rows.get(index + 1).line().text().startsWith("\"1\"")) {
            names.add(0, "");
        }
        return Cells.of(row.line(), names);
    }

    private List<String> spacedNames(Line line) {
        List<String> words = new ArrayList<>();
        for (String word : Separator.SPACES.cut(line).texts()) {
            if (word.matches("[(\\[].*") && !words.isEmpty() && !line.text().matches("\\s*[(\\[].*")) {
                words.set(words.size() - 1, words.get(words.size() - 1) + " " + word);
            } else {
                words.add(word);
            }
        }
        List<String> padded = List.of(line.text().trim().split("\\s{2,}|\\t"));
        for (List<String> names : List.of(words, padded)) {
            List<String> fitted = withClockColumn(names);
            if (fitted.size() == shape.width()) {
                return fitted;
            }
        }
        return words;
    }

    /**
     * Adds an empty name for the time of day, where spaces have split {@code 2024-01-02 03:04:05} into two cells under
     * one name.
     */
    private List<String> withClockColumn(List<String> names) {
        List<String> fitted = new ArrayList<>(names);
        for (int column = 1; column <= fitted.size() && fitted.size() < shape.width(); column++) {
            if (shape.kind(column - 1) == CellKind.DATE && shape.kind(column) == CellKind.CLOCK) {
                fitted.add(column, "");
            }
        }
        return fitted;
    }

    /**
     * Whether a line of text in a file with one column is a failed reading rather than a name. It is if it is an error
     * word, or if it stands below another name and either contains a number or recurs among the data.
     */
    private boolean isFault(int index) {
        String text = rows.get(index).get(0);
        if (shape.width() > 1
                || isComment(index)
                || !shape.startsWithText(rows.get(index))
                || new ColumnName(text).isUnit()) {
            return false;
        }
        boolean belowName = index > 0 && !isComment(index - 1);
        boolean recurs = IntStream.range(index + 1, rows.size())
                .anyMatch(i -> rows.get(i).get(0).equals(text) && shape.isData(rows.get(i - 1)));
        boolean beforeNumber = index + 1 < rows.size() && shape.isData(rows.get(index + 1));
        return new ColumnName(text).isFault()
                ? belowName || recurs || text.equals(text.toUpperCase(Locale.ROOT))
                : belowName
                        && beforeNumber
                        && (recurs || GARBLED_NUMBER.matcher(text).find());
    }

    private boolean isAllMissing(int index) {
        Cells row = rows.get(index);
        return shape.isData(row) && shape.dataCells(row) == 0;
    }

    private boolean isSpaced() {
        return separator.equals(Separator.SPACES);
    }

    private boolean isComment(int index) {
        return DelimitedTable.isComment(rows.get(index), shape);
    }
}
