package io.tapline.recordings.table;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.recordings.RecordingOptions;
import io.tapline.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A recording as rows of cells, whatever its syntax. */
public interface Table {
    /** Finds the layout in the first lines. */
    static Table of(LineReader lines, RecordingOptions options) throws IOException {
        lines.skip(options.skip());
        List<Line> head = lines.head();
        if (head.isEmpty()) {
            throw new InvalidInputException(options.skip() > 0 ? "nothing is left after --skip" : "it is empty");
        }
        Line middle = head.get(head.size() / 2);
        String start = RecordLimits.excerpt(middle.text().trim());
        if (start.chars().filter(c -> c < ' ' && c != '\t').count() > start.length() / 16 + 1) {
            throw new InvalidInputException("this is not text; line " + middle.number() + " is "
                    + Text.quoted(start.substring(0, Math.min(20, start.length()))));
        }
        return options.separator() == null && JsonTable.suits(head)
                ? new JsonTable(lines, head.size())
                : new DelimitedTable(lines, head, options);
    }

    /** One name a column; empty where it has none. */
    List<String> names();

    /** The column's entry in the unit row, or nothing. */
    default String unit(int column) {
        return "";
    }

    /** The rate that the settings above the data state. */
    default OptionalDouble statedRate() {
        return OptionalDouble.empty();
    }

    /** The syntax in a few words, for the user. */
    String description();

    /** Returns the rows that were read ahead to infer the layout. Call it once; {@link #next} continues after them. */
    List<Cells> takeHead();

    /** The next row; null at the end. */
    @Nullable
    Cells next() throws IOException;

    /** The comments, repeated headers and rows of empty cells that were skipped among the rows so far. */
    default long skippedLines() {
        return 0;
    }

    /** Whether the syntax guarantees that a point in this column is a decimal point, as it does in a JSON number. */
    default boolean prescribesDecimalPoints(int column) {
        return false;
    }

    /** The first field, if any, that appeared only after the columns were settled. */
    default Optional<String> lateField() {
        return Optional.empty();
    }
}
