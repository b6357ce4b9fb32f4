package io.tapline.recordings.table;

import io.tapline.formats.lines.Line;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A line, cut into cells.
 *
 * @param line where they came from
 * @param texts the cells; the row may be short. Only a JSON string keeps the spaces around it.
 * @param arrays the cells that hold a packet, by column
 * @param fault why the line could not be cut
 */
public record Cells(
        Line line,
        List<String> texts,
        Map<Integer, double[]> arrays,
        @Nullable String fault) {
    private static final String SETTINGS = "the line repeats one from above the data";

    static Cells of(Line line, List<String> texts) {
        return new Cells(line, texts, Map.of(), null);
    }

    static Cells faulty(Line line, String fault) {
        return new Cells(line, List.of(), Map.of(), fault);
    }

    static Cells settings(Line line) {
        return faulty(line, SETTINGS);
    }

    /** Whether the line stands for a sample, even if it cannot be read. */
    public boolean isSample() {
        return !SETTINGS.equals(fault);
    }

    /** The cell without the spaces around it. */
    public String get(int column) {
        return exact(column).trim();
    }

    /** The cell with the spaces that a JSON string has around it, since a job keeps those in a sensor's name. */
    public String exact(int column) {
        return column < texts.size() ? texts.get(column) : "";
    }

    /** The number of cells up to the last that is not empty. */
    int extent() {
        int extent = texts.size();
        while (extent > 0 && texts.get(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }
}
