package io.tapline.recordings.table;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a line that spaces divide.
 *
 * @param texts the cells
 * @param starts where each starts in the line
 */
record SpaceSeparatedCells(List<String> texts, List<Integer> starts) {
    static SpaceSeparatedCells of(String line) throws BadRecordException {
        SpaceSeparatedCells words = new SpaceSeparatedCells(new ArrayList<>(), new ArrayList<>());
        int end;
        for (int start = 0; start < line.length(); start = end + 1) {
            end = line.charAt(start) == '"' ? line.indexOf('"', start + 1) : -1;
            if (end > 0) {
                words.add(line.substring(start + 1, end).trim(), start + 1);
                continue;
            }
            end = start;
            while (end < line.length() && line.charAt(end) > ' ') {
                end++;
            }
            // A lone bar is a ruled line, as at the end of an IAGA-2002 header.
            if (end > start && !(end == start + 1 && line.charAt(start) == '|')) {
                words.add(line.substring(start, end), start);
            }
        }
        return words;
    }

    /**
     * Puts the words of a short row under those of a full one, since a blank cell would otherwise shift the rest. Null
     * if they do not line up.
     */
    @Nullable
    List<String> under(SpaceSeparatedCells full) {
        List<String> cells = new ArrayList<>(Collections.nCopies(full.texts.size(), ""));
        int column = 0;
        for (int word = 0; word < texts.size(); word++, column++) {
            while (column < cells.size() && !linesUp(word, full, column)) {
                column++;
            }
            if (column == cells.size()) {
                return null;
            }
            cells.set(column, texts.get(word));
        }
        return cells;
    }

    /** Whether the line has runs of spaces, as aligned columns do. */
    boolean isPadded() {
        for (int word = 0; word < texts.size(); word++) {
            if (starts.get(word) - (word == 0 ? -1 : end(word - 1)) > 1) {
                return true;
            }
        }
        return false;
    }

    private boolean linesUp(int word, SpaceSeparatedCells full, int column) {
        return starts.get(word).equals(full.starts.get(column)) || end(word) == full.end(column);
    }

    private int end(int word) {
        return starts.get(word) + texts.get(word).length();
    }

    private void add(String text, int start) throws BadRecordException {
        if (texts.size() == RecordLimits.COLUMNS) {
            throw RecordLimits.beyond(RecordLimits.COLUMNS, "cells in a row");
        }
        texts.add(text);
        starts.add(start);
    }
}
