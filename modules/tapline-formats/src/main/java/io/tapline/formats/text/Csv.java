package io.tapline.formats.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Splits one CSV record into cells, and makes text safe as a cell. */
public final class Csv {
    private static final String FORMULA_STARTS = "=+-@\t\r\n";

    private Csv() {}

    /** The record's cells, unquoted and trimmed; at most {@code limit} of them. */
    public static List<String> split(String record, char separator, int limit) throws BadRecordException {
        if (record.indexOf('"') >= 0 || record.indexOf('\n') >= 0 || record.indexOf('\r') >= 0) {
            return splitQuoted(record, separator, limit);
        }
        // FastCSV cannot use a parser again for the next string, and a new one costs more than the whole record (see
        // the
        // benchmark csv-split). So only records with quotes go to it.
        List<String> cells = new ArrayList<>();
        int start = 0;
        for (int end = record.indexOf(separator); end >= 0; end = record.indexOf(separator, start)) {
            cells.add(record.substring(start, end).trim());
            start = end + 1;
            if (cells.size() >= limit) {
                throw RecordLimits.beyond(limit, "cells in a row");
            }
        }
        cells.add(record.substring(start).trim());
        return cells;
    }

    /** Whether the text ends inside a quoted cell. A quote in mid-cell, as in {@code 5" pipe}, opens none. */
    public static boolean endsInQuotes(String text, char separator) {
        boolean quoted = false;
        boolean mayOpen = true;
        for (int i = text.indexOf('"') < 0 ? text.length() : 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' && (quoted || mayOpen)) {
                quoted = !quoted;
                mayOpen = true;
            } else {
                mayOpen = c == separator || (mayOpen && c == ' ');
            }
        }
        return quoted;
    }

    /** Escapes text as one cell, for a message that is too short to be worth a writer of its own. */
    public static String cell(String text) {
        String safe = withoutFormula(text);
        return needsQuotes(safe) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
    public static String withoutFormula(String text) {
        String start = text.stripLeading();
        boolean formula = !start.isEmpty()
                && (FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 || FORMULA_STARTS.indexOf(start.charAt(0)) >= 0);
        return formula && !NumberParser.isPlain(text) ? "'" + text : text;
    }

    /** Some spreadsheets also split at semicolons and tabs, so a cell with one of those is quoted too. */
    public static boolean needsQuotes(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c == ',' || c == '"' || c == ';' || c < ' ') {
                return true;
            }
        }
        return false;
    }

    private static List<String> splitQuoted(String record, char separator, int limit) throws BadRecordException {
        if (endsInQuotes(record, separator)) {
            throw new BadRecordException("a quote is not closed");
        }
        try {
            Iterator<CsvRecord> records = CsvReader.builder()
                    .fieldSeparator(separator)
                    .skipEmptyLines(false)
                    .trimWhitespacesAroundQuotes(true)
                    .build(CsvRecordHandler.of(handler -> handler.maxFields(limit)), record)
                    .iterator();
            List<String> cells = new ArrayList<>(records.next().getFields());
            if (records.hasNext()) {
                throw new BadRecordException("a CSV record must be one line");
            }
            cells.replaceAll(String::trim);
            return cells;
        } catch (CsvParseException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new BadRecordException("not valid CSV: " + cause.getMessage());
        }
    }
}
