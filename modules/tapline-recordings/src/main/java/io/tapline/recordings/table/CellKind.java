package io.tapline.recordings.table;

import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What a cell looks like. */
public enum CellKind {
    NUMBER,
    DATE_TIME,
    DATE,
    CLOCK,
    TEXT,
    MISSING;

    static CellKind of(String cell, DateParser dates) {
        if (DecimalMark.isNumber(cell)) {
            return NUMBER;
        }
        return NumberParser.isMissing(cell) ? MISSING : of(dates.shape(cell));
    }

    /** The kind of most cells that are not missing. Text wins only if it is two thirds of them. */
    public static CellKind common(List<String> cells, DateParser dates) {
        Map<CellKind, Integer> votes = new EnumMap<>(CellKind.class);
        for (String cell : cells) {
            CellKind kind = of(cell, dates);
            votes.merge(kind, kind.isData() ? 2 : 1, Integer::sum);
        }
        votes.remove(MISSING);
        // Spreadsheets leave the clock out at midnight.
        if (votes.containsKey(DATE) && votes.containsKey(DATE_TIME)) {
            votes.merge(DATE_TIME, votes.getOrDefault(DATE, 0), Integer::sum);
        }
        return votes.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(MISSING);
    }

    private static CellKind of(DateParser.Shape shape) {
        return switch (shape) {
            case DATE_TIME -> DATE_TIME;
            case DATE -> DATE;
            case CLOCK -> CLOCK;
            case NONE -> TEXT;
        };
    }

    public boolean isStamp() {
        return this == DATE_TIME || this == DATE || this == CLOCK;
    }

    /** Whether a cell of this kind must be data, because no column name looks like it. */
    boolean isData() {
        return this == NUMBER || isStamp();
    }
}
