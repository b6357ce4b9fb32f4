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
        List<String> seen = field.values.values().stream().distinct().sorted().toList();
        List<String> good = seen.stream().filter(GOOD.asMatchPredicate()).toList();
        boolean reportsFault = name.mentionsFault();
        // "Alarm" and "running" are states of a process, whose readings are sound. Only words of failure say otherwise.
        boolean namesFaults =
                seen.stream().anyMatch(text -> !GOOD.matcher(text).matches() && new ColumnName(text).mentionsFault());
        if (field.kinds.contains(MessageCursor.Kind.BOOLEAN)) {
            return reportsFault ? List.of("false") : name.matches(QUALITY) ? List.of("true") : List.of();
        }
        boolean isOnlyBad = seen.stream().allMatch(text -> new ColumnName(text).mentionsFault());
        if (good.isEmpty()
                && (field.presence() < 0.5 || (isOnlyBad && name.matches(QUALITY)))
                && field.numbers().noneMatch(number -> number == 0)) {
            // The field is absent when all is well.
            return reportsFault
                            || namesFaults
                            || name.matches(QUALITY)
                            || (name.matches(STATUS) && field.kind() == CellKind.NUMBER)
                    ? List.of("0", "good", "ok")
                    : List.of();
        }
        if (!name.matches(QUALITY)
                && !(reportsFault && field.numbers().allMatch(number -> number == Math.rint(number)))
                && !(namesFaults && !good.isEmpty())) {
            return List.of();
        }
        if (!good.isEmpty()) {
            boolean onlyFaultsAreBad = !name.matches(QUALITY) && !reportsFault;
            return onlyFaultsAreBad
                    ? seen.stream()
                            .filter(text -> good.contains(text) || !new ColumnName(text).mentionsFault())
                            .toList()
                    : good;
        }
        // Codes differ between makers, but most readings are good.
        return Stream.of("0", "1", "")
                .filter(code -> Collections.frequency(field.values.values(), code) > 0.8 * field.values.size())
                .toList();
    }
}
