package io.tapline.recordings.table;

import io.tapline.formats.text.DateParser;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** What a row of data looks like in one file, which tells it from titles, names and units. */
final class RowShape {
    private final DateParser dates;
    private final int width;
    private final List<CellKind> kinds;
    private final int[] dataColumns;

    /** Learns from some rows of data. */
    RowShape(List<Cells> body, DateParser dates) {
        this.dates = dates;
        // The width is about the 90th percentile, so that short rows do not narrow the table and a garbled one does not
        // widen it.
        int[] extents = body.stream().mapToInt(Cells::extent).sorted().toArray();
        width = extents[extents.length - 1 - (extents.length + 7) / 10];
        kinds = IntStream.range(0, width)
                .mapToObj(column ->
                        kindOf(body.stream().map(row -> row.get(column)).toList()))
                .toList();
        dataColumns =
                IntStream.range(0, width).filter(i -> kinds.get(i).isData()).toArray();
    }

    /** A few words in a column that is otherwise empty are notes or settings. */
    private CellKind kindOf(List<String> cells) {
        CellKind kind = CellKind.common(cells, dates);
        return kind == CellKind.TEXT && Collections.frequency(cells, "") > 0.75 * cells.size()
                ? CellKind.MISSING
                : kind;
    }

    int width() {
        return width;
    }

    CellKind kind(int column) {
        return column < width ? kinds.get(column) : CellKind.MISSING;
    }

    boolean hasData() {
        return dataColumns.length > 0;
    }

    /** Whether the row has numbers or times where the data does, from the first such column on. */
    boolean isData(Cells row) {
        int data = dataCells(row);
        if (data == 0) {
            return row.extent() > 0 && row.texts().stream().allMatch(cell -> kind(cell) == CellKind.MISSING);
        }
        return !startsWithText(row) && data >= textCells(row);
    }

    /** Whether most columns of numbers and times have text in this row, and none has data. */
    boolean isNames(Cells row) {
        return dataCells(row) == 0 && 2 * textCells(row) >= dataColumns.length + (dataColumns.length > 2 ? 0 : 1);
    }

    /** Whether the row could be a setting such as {@code Exported,2024-01-01}, though it passes for data. */
    boolean mayBeSetting(Cells row) {
        return dataCells(row) < dataColumns.length || kind(row.get(0)) == CellKind.TEXT;
    }

    /** Whether the row starts with a word where the data starts with none, as {@code Samples,500,500} does. */
    boolean startsWithKey(Cells row) {
        return kind(0) != CellKind.TEXT && kind(row.get(0)) == CellKind.TEXT;
    }

    boolean startsWithText(Cells row) {
        return kind(row.get(dataColumns[0])) == CellKind.TEXT;
    }

    int dataCells(Cells row) {
        return (int)
                IntStream.of(dataColumns).filter(i -> kind(row.get(i)).isData()).count();
    }

    private int textCells(Cells row) {
        return (int) IntStream.of(dataColumns)
                .filter(i -> kind(row.get(i)) == CellKind.TEXT)
                .count();
    }

    private CellKind kind(String cell) {
        return CellKind.of(cell, dates);
    }
}
