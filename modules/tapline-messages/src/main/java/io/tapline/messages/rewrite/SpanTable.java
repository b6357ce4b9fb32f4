package io.tapline.messages.rewrite;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a message's {@link ValueSpan}s: a table of integers with a row for each value and for each length
 * prefix that encloses one, in byte order. It writes new values into the message, and corrects the prefixes.
 */
final class SpanTable {
    // The columns of a row. GAP is the distance from the end of the previous span. VALUE is the value's index plus one,
    // or 0 for a length prefix. FRAME is the enclosing prefix's row plus one, or 0 if there is none.
    private static final int GAP = 0;
    private static final int WIDTH = 1;
    private static final int ENCODING = 2;
    private static final int SIZE = 3;
    private static final int SCALE = 4;
    private static final int TAG = 5;
    private static final int VALUE = 6;
    private static final int FRAME = 7;
    private static final int COLUMNS = 8;

    private static final NumberEncoding[] ENCODINGS = NumberEncoding.values();

    /**
     * Omitted Protobuf fields can share one position. Those of the innermost message come first, since it ends first.
     */
    private static final Comparator<IndexedSpan> BY_POSITION = Comparator.comparingInt(
                    (IndexedSpan indexed) -> indexed.span().start())
            .thenComparingInt(indexed -> -indexed.span().depth());

    private record IndexedSpan(ValueSpan span, int value) {}

    private final int[] cells;

    private SpanTable(int[] cells) {
        this.cells = cells;
    }

    @SuppressWarnings("EnumOrdinal") // A test pins the stored numbers.
    static SpanTable of(List<@Nullable ValueSpan> spans) {
        List<IndexedSpan> rowSpans = new ArrayList<>(spans.size());
        Map<Integer, Integer> rowOfFrameAt = new HashMap<>();
        for (int value = 0; value < spans.size(); value++) {
            ValueSpan span = spans.get(value);
            if (span != null) {
                rowSpans.add(new IndexedSpan(span, value + 1));
                for (ValueSpan frame = span.frame();
                        frame != null && rowOfFrameAt.putIfAbsent(frame.start(), 0) == null;
                        frame = frame.frame()) {
                    rowSpans.add(new IndexedSpan(frame, 0));
                }
            }
        }
        rowSpans.sort(BY_POSITION);
        int[] cells = new int[COLUMNS * rowSpans.size()];
        int end = 0;
        for (int row = 0; row < rowSpans.size(); row++) {
            ValueSpan span = rowSpans.get(row).span();
            int at = COLUMNS * row;
            cells[at + GAP] = span.start() - end;
            cells[at + WIDTH] = span.end() - span.start();
            cells[at + ENCODING] = span.encoding().ordinal();
            cells[at + SIZE] = span.size();
            cells[at + SCALE] = span.scale();
            cells[at + TAG] = span.tag();
            cells[at + VALUE] = rowSpans.get(row).value();
            cells[at + FRAME] = span.frame() == null
                    ? 0
                    : rowOfFrameAt.getOrDefault(span.frame().start(), 0);
            if (rowSpans.get(row).value() == 0) {
                rowOfFrameAt.put(span.start(), row + 1);
            }
            end = span.end();
        }
        return new SpanTable(cells);
    }

    static SpanTable read(CodedInputStream in) throws IOException {
        int[] cells = new int[in.readUInt32()];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = in.readUInt32();
        }
        return new SpanTable(cells);
    }

    void write(CodedOutputStream out) throws IOException {
        out.writeUInt32NoTag(cells.length);
        for (int cell : cells) {
            out.writeUInt32NoTag(cell);
        }
    }

    boolean uses(NumberEncoding encoding) {
        for (int at = 0; at < cells.length; at += COLUMNS) {
            if (ENCODINGS[cells[at + ENCODING]] == encoding) {
                return true;
            }
        }
        return false;
    }

    /** The number of bytes that {@link #write} writes. */
    int size() {
        int size = CodedOutputStream.computeUInt32SizeNoTag(cells.length);
        for (int cell : cells) {
            size += CodedOutputStream.computeUInt32SizeNoTag(cell);
        }
        return size;
    }

    byte[] fill(byte[] source, int start, int length, double[][] fields) {
        double[] values = fields.length == 1
                ? fields[0]
                : Arrays.stream(fields).flatMapToDouble(Arrays::stream).toArray();
        int rows = cells.length / COLUMNS;
        byte[][] encoded = new byte[rows][];
        // growth[row + 1] is how much the bytes counted by that row's length prefix have grown, and growth[0] is the
        // same for the whole message. The rows are visited backwards, so contents come before their prefix.
        int[] growth = new int[rows + 1];
        for (int row = rows - 1; row >= 0; row--) {
            int at = COLUMNS * row;
            encoded[row] = encode(at, values, growth[row + 1]);
            int own = encoded[row] == null ? 0 : encoded[row].length - cells[at + WIDTH];
            growth[cells[at + FRAME]] += growth[row + 1] + own;
        }
        return splice(source, start, encoded, new byte[length + growth[0]]);
    }

    /** Encodes a row's new value or length, or returns null if its bytes stay the same. */
    private byte @Nullable [] encode(int at, double[] values, int growth) {
        NumberEncoding encoding = ENCODINGS[cells[at + ENCODING]];
        if (cells[at + VALUE] == 0) {
            return growth == 0 ? null : encoding.encode(cells[at + SIZE] + growth, Integer.SIZE, 0, 0);
        }
        double value = values[cells[at + VALUE] - 1];
        if (!Double.isFinite(value)) {
            return null;
        }
        byte[] number = encoding.encode(value, cells[at + SIZE], cells[at + SCALE], cells[at + WIDTH]);
        if (cells[at + TAG] == 0) {
            return number;
        }
        byte[] tag = NumberEncoding.varint(Integer.toUnsignedLong(cells[at + TAG]));
        byte[] field = Arrays.copyOf(tag, tag.length + number.length);
        System.arraycopy(number, 0, field, tag.length, number.length);
        return field;
    }

    private byte[] splice(byte[] source, int start, byte[][] encoded, byte[] result) {
        int from = start;
        int to = 0;
        for (int row = 0; row < encoded.length; row++) {
            int width = cells[COLUMNS * row + WIDTH];
            int kept = cells[COLUMNS * row + GAP] + (encoded[row] == null ? width : 0);
            System.arraycopy(source, from, result, to, kept);
            from += kept;
            to += kept;
            if (encoded[row] != null) {
                System.arraycopy(encoded[row], 0, result, to, encoded[row].length);
                from += width;
                to += encoded[row].length;
            }
        }
        System.arraycopy(source, from, result, to, result.length - to);
        return result;
    }
}
