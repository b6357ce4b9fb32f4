package io.tapline.inspect.fields;

import io.tapline.messages.syntax.MessageCursor;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.ColumnName;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The field that marks bad readings, and the values with which it marks good ones. */
record QualityField(String path, List<String> good) {
    private static final Pattern QUALITY = Pattern.compile(
            "q|qc|qual|(.* )?quality( (code|flag|symbol))?|(is )?(valid|good|ok)|(.* )?status code( code| symbol)?|err(or)? (code|no)");
    private static final Pattern STATUS = Pattern.compile("(.* )?(status|flags?|st|sc)( (code|symbol))?");
    private static final Pattern GOOD = Pattern.compile("(?i)good.*|ok|valid|normal|success|none|no.?error|192");
    private static final int MOST_VALUES = 32;

    /** Among several, the one nearest to the values wins. */
    static Optional<QualityField> find(FieldTable table, List<Column> free) {
        return free.stream()
                .filter(column -> !column.packets() && table.columns.distinct(List.of(column)) <= MOST_VALUES)
                .sorted(Comparator.comparing((Column column) -> !table.isInEachRow(column))
                        .thenComparing(column -> !column.name().matches(QUALITY)))
                .map(column -> new QualityField(table.field(column).path(), good(table.field(column), column.name())))
                .filter(quality -> !quality.good.isEmpty())
                .findFirst();
    }

    /** Returns nothing if the field is no quality. */
    private static List<String> good(Field field, ColumnName name) {
        boolean isQuality = name.matches(QUALITY);
        if (field.kinds.contains(MessageCursor.Kind.BOOLEAN)) {
            return name.mentionsFault() ? List.of("false") : isQuality ? List.of("true") : List.of();
        }
        if (isAbsentWhenGood(field, name)) {
            return List.of("0", "good", "ok");
        }
        List<String> seen = field.values.values().stream().distinct().sorted().toList();
        List<String> good = seen.stream().filter(GOOD.asMatchPredicate()).toList();
        if (isQuality || (name.mentionsFault() && field.numbers().allMatch(number -> number == Math.rint(number)))) {
            // Codes differ between makers, but most readings are good.
            return !good.isEmpty()
                    ? good
                    : Stream.of("0", "1", "")
                            .filter(code ->
                                    Collections.frequency(field.values.values(), code) > 0.8 * field.values.size())
                            .toList();
        }
        // "Alarm" and "running" are states of a process, whose readings are sound. Only words of failure say otherwise.
        return !good.isEmpty() && seen.stream().anyMatch(QualityField::isFault)
                ? seen.stream().filter(text -> !isFault(text)).toList()
                : List.of();
    }

    private static boolean isAbsentWhenGood(Field field, ColumnName name) {
        List<String> seen = field.values.values().stream().distinct().toList();
        if (seen.contains("0") || seen.stream().anyMatch(GOOD.asMatchPredicate())) {
            return false;
        }
        if (field.presence() >= 0.5) {
            return name.matches(QUALITY) && seen.stream().allMatch(QualityField::isFault);
        }
        return name.mentionsFault()
                || name.matches(QUALITY)
                || seen.stream().anyMatch(QualityField::isFault)
                || (name.matches(STATUS) && field.kind() == CellKind.NUMBER);
    }

    private static boolean isFault(String status) {
        return !GOOD.matcher(status).matches() && new ColumnName(status).mentionsFault();
    }
}
