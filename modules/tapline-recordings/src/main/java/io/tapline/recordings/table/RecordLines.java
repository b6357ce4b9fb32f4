package io.tapline.recordings.table;

import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.formats.text.Csv;
import io.tapline.formats.text.DateParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A delimited file's lines, without the blank ones, and joined where a quoted cell spans several. */
record RecordLines(LineReader lines, Separator separator, DateParser dates) {
    private static final int LINES_IN_A_CELL = 50;

    @Nullable
    Line next() throws IOException {
        Line line = lines.next();
        while (line != null && line.isBlank()) {
            line = lines.next();
        }
        if (line == null || !Csv.endsInQuotes(line.text(), separator.mark()) || Separator.isComment(line.text())) {
            return line;
        }
        List<Integer> model = dataColumns(unquoted(line));
        List<Line> more = new ArrayList<>();
        StringBuilder joined = new StringBuilder(line.text());
        for (Line next = lines.next(); next != null; next = lines.next()) {
            more.add(next);
            joined.append('\n').append(next.text());
            if (more.size() > LINES_IN_A_CELL
                    || joined.length() > RecordLimits.RECORD_BYTES
                    || isRowLike(next, model)) {
                break;
            }
            Line whole = new Line(line.number(), joined.toString(), line.tooLong() || next.tooLong());
            if (next.text().indexOf('"') >= 0 && separator.cut(whole).fault() == null) {
                return whole;
            }
        }
        // The quote was never closed. Only its own line is rejected, and the following ones are read again.
        lines.takeBack(more);
        return line;
    }

    /**
     * Whether the line has numbers and times in the same columns as {@code model}. It is then a new row, not the rest
     * of a quoted cell.
     */
    private boolean isRowLike(Line line, List<Integer> model) {
        Cells cells = unquoted(line);
        return !model.isEmpty()
                && cells.texts().size() > 1
                && dataColumns(cells).equals(model);
    }

    private List<Integer> dataColumns(Cells cells) {
        return IntStream.range(0, cells.extent())
                .filter(i -> CellKind.of(cells.get(i), dates).isData())
                .boxed()
                .toList();
    }

    private Cells unquoted(Line line) {
        return separator.cut(new Line(line.number(), line.text().replace("\"", ""), line.tooLong()));
    }
}
