package io.tapline.recordings.table;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import io.tapline.formats.text.Csv;
import io.tapline.formats.text.DateParser;
import io.tapline.text.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What stands between a line's cells.
 *
 * @param mark the character; a space stands for runs of spaces and tabs
 */
record Separator(char mark) {
    static final Separator COMMA = new Separator(',');
    static final Separator SPACES = new Separator(' ');

    /** For a file of one column. No line holds this mark. */
    static final Separator NONE = new Separator('\uffff');

    /** Matches text in single quotes, which PhysioNet and MATLAB write. */
    private static final Pattern IN_APOSTROPHES = Pattern.compile("^'([^']*)'$");

    /** Matches the time that a serial monitor puts before each line that it receives. */
    static final Pattern ARROW = Pattern.compile("^([\\d:.]+) -> ");

    /** Infers the separator from some lines of data. */
    static Separator of(List<Line> body, DateParser dates) {
        // These are never part of a number or a date, so they come first.
        for (char mark : new char[] {'\t', ';', '|'}) {
            Separator separator = new Separator(mark);
            if (separator.isCommonIn(body)
                    && separator.dataShare(body, dates) > 0
                    && !separator.isInALastCell(body, dates)) {
                return separator;
            }
        }
        Separator best = NONE;
        double bestShare = NONE.dataShare(body, dates);
        for (Separator separator : List.of(SPACES, COMMA)) {
            double share = separator.isCommonIn(body) ? separator.dataShare(body, dates) : -1;
            if (share >= bestShare) {
                best = separator;
                bestShare = share;
            }
        }
        return best;
    }

    static boolean isComment(String text) {
        String start = text.stripLeading();
        return start.startsWith("#") || start.startsWith("%") || start.startsWith("//");
    }

    Cells cut(Line line) {
        try {
            if (line.tooLong()) {
                throw RecordLimits.tooLarge();
            }
            String text = line.text();
            if (mark != ' ' && text.contains(" -> ") && text.indexOf(mark) >= 0) {
                text = ARROW.matcher(text).replaceFirst("$1" + Matcher.quoteReplacement(String.valueOf(mark)));
            }
            List<String> cells =
                    mark == ' ' ? SpaceSeparatedCells.of(text).texts() : Csv.split(text, mark, RecordLimits.COLUMNS);
            if (text.indexOf('\'') >= 0) {
                cells.replaceAll(cell -> IN_APOSTROPHES.matcher(cell).replaceFirst("$1"));
            }
            return Cells.of(line, cells);
        } catch (BadRecordException e) {
            return Cells.faulty(line, e.detail());
        }
    }

    String description() {
        return switch (mark) {
            case ',' -> "commas";
            case ';' -> "semicolons";
            case '\t' -> "tabs";
            case ' ' -> "spaces";
            default -> equals(NONE) ? "one column" : "cells split at " + Text.quoted(String.valueOf(mark));
        };
    }

    private boolean isCommonIn(List<Line> body) {
        return 2 * body.stream().filter(this::divides).count() >= body.size();
    }

    private boolean divides(Line line) {
        List<String> cells = cut(line).texts();
        // In "1,<tab>2" the tab only pads.
        return cells.size() > 1 && (mark == ',' || !cells.get(0).matches("(?s).*\\d[,;]"));
    }

    /**
     * Whether this character only occurs inside the last cell of a comma-separated row, as the semicolon in
     * {@code 0.01,1.5,gain;1} does.
     */
    private boolean isInALastCell(List<Line> body, DateParser dates) {
        return body.stream()
                        .map(line -> cut(line).get(0))
                        .allMatch(first -> first.contains(",")
                                && !CellKind.of(first, dates).isData())
                && COMMA.kinds(body, dates).filter(CellKind::isData).count()
                        > kinds(body, dates).filter(CellKind::isData).count();
    }

    private Stream<CellKind> kinds(List<Line> body, DateParser dates) {
        return body.stream().flatMap(line -> cut(line).texts().stream()).map(cell -> CellKind.of(cell, dates));
    }

    /** The share of cells that are numbers or times. Missing ones count for neither side. */
    private double dataShare(List<Line> body, DateParser dates) {
        List<CellKind> kinds =
                kinds(body, dates).filter(kind -> kind != CellKind.MISSING).toList();
        return kinds.stream().filter(CellKind::isData).count() / (double) Math.max(1, kinds.size());
    }
}
