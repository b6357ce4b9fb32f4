package io.tapline.recordings.time;

import io.tapline.recordings.columns.Column;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The columns that together give a row's time.
 *
 * @param parts none if rows are counted
 * @param zone a column of zone names such as EDT, which is read but not written out
 */
public record TimeColumns(
        Map<TimePart, Column> parts, @Nullable Column zone) {
    /** In the order in which they were named or found. */
    public List<Column> columns() {
        return List.copyOf(parts.values());
    }

    /** The coarsest part. There must be one. */
    public Column first() {
        return columns().get(0);
    }

    /** The names of the time columns in the output's header. */
    public List<String> labels() {
        return parts.entrySet().stream()
                .map(part -> part.getValue().name().text().isEmpty()
                        ? unnamed(part.getKey())
                        : part.getValue().label())
                .toList();
    }

    private String unnamed(TimePart part) {
        return parts.size() == 1 || part == TimePart.CLOCK || part == TimePart.WHOLE
                ? "time"
                : part.name().toLowerCase(Locale.ROOT);
    }
}
