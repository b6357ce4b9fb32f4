package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.TextEncoding;
import io.tapline.formats.text.Csv;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A cursor over the cells of one CSV line, all of which it shows as text. */
final class CsvCursor extends DecodingCursor {
    /** As the last cell: a trailing comma, or the flags of Tapline's own output. */
    private static final Set<String> NO_VALUES = Set.of("", "edge", "filled", "edge filled");

    private final int[] needed;
    private final boolean restIsValues;

    /** The keys up to the last needed position, made once. */
    private final String[] keys;

    /** The comma before each cell, and the line's end; found only when a span is needed. */
    private final List<Integer> bounds = new ArrayList<>();

    private List<String> cells = List.of();
    private int currentCell;

    CsvCursor(int[] needed, boolean restIsValues) {
        this.restIsValues = restIsValues;
        int last = Arrays.stream(needed).max().orElse(0);
        keys = IntStream.rangeClosed(1, last).mapToObj(Integer::toString).toArray(String[]::new);
        this.needed = IntStream.concat(Arrays.stream(needed), IntStream.of(restIsValues ? last + 1 : last))
                .toArray();
    }

    @Override
    public void read(byte[] message, long kafkaMillis, Visitor visitor) throws BadRecordException {
        bytes = message;
        bounds.clear();
        cells = Csv.split(
                TextEncoding.withoutByteOrderMarks(Utf8.text(message, "message"))
                        .trim(),
                ',',
                RecordLimits.SAMPLES + 3);
        for (int position : needed) {
            if (position > cells.size()) {
                throw new BadRecordException("the line ends before cell " + position);
            }
        }
        setValue(Kind.OBJECT);
        try {
            visitor.visit(null, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void forEach(Visitor visitor) throws IOException, BadRecordException {
        if (kind() == Kind.ARRAY) {
            for (int cell = keys.length, end = endOfValues(); cell < end; cell++) {
                setCell(cell);
                visitor.visit(null, cell - keys.length);
            }
            return;
        }
        for (int cell = 0; cell < (restIsValues ? keys.length : cells.size()); cell++) {
            setCell(cell);
            visitor.visit(cell < keys.length ? keys[cell] : Integer.toString(cell + 1), cell);
        }
        if (restIsValues) {
            if (endOfValues() - keys.length > 1) {
                setValue(Kind.ARRAY);
            } else {
                setCell(keys.length);
            }
            visitor.visit("values", keys.length);
        }
    }

    @Override
    public ValueSpan span() {
        if (bounds.isEmpty()) {
            findBounds();
        }
        int start = bounds.get(currentCell) + 1;
        int end = bounds.get(currentCell + 1);
        while (isPadding(bytes[start])) {
            start++;
        }
        while (isPadding(bytes[end - 1])) {
            end--;
        }
        return ValueSpan.text(start, end);
    }

    /** A cell has as many commas in its bytes as in its text, however it is quoted. */
    private void findBounds() {
        int at = -1;
        bounds.add(at);
        for (String cell : cells) {
            int within = -1;
            do {
                at++;
                while (at < bytes.length && bytes[at] != ',') {
                    at++;
                }
                within = cell.indexOf(',', within + 1);
            } while (within >= 0);
            bounds.add(at);
        }
    }

    /** A blank, a quote, or a part of a byte order mark. */
    private static boolean isPadding(byte character) {
        return character <= ' ' || character == '"';
    }

    private void setCell(int cell) {
        currentCell = cell;
        setValue(Kind.TEXT, cells.get(cell));
    }

    private int endOfValues() {
        return cells.size() - (NO_VALUES.contains(cells.get(cells.size() - 1)) ? 1 : 0);
    }
}
