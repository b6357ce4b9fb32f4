package io.tapline.recordings.table;

import io.tapline.formats.lines.Line;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data.
 *
 * @param line the line of names, if there is one
 * @param names the names, by column
 * @param units the unit row, or nothing
 * @param firstRow the index, among the first lines, at which the data starts
 */
record TableHeader(@Nullable Line line, List<String> names, List<String> units, int firstRow) {
    static TableHeader none(int firstRow) {
        return new TableHeader(null, List.of(), List.of(), firstRow);
    }
}
