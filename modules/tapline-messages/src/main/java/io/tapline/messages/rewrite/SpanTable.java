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

/** A message's holes and the lengths around them, in the order of their bytes, as rows of small numbers. */
final class SpanTable {
    // A row. The gap is from the row before. VALUE and FRAME count from 1; a row with no value is a length.
    private static final int GAP = 0;
    private static final int WIDTH = 1;
    private static final int FORM = 2;
    private static final int SIZE = 3;
    private static final int SCALE = 4;
    private static final int TAG = 5;
    private static final int VALUE = 6;
    private static final int FRAME = 7;
    private static final int ROW = 8;

    private static final NumberEncoding[] FORMS = NumberEncoding.values();

    /** Fields that were left out may meet at one place, where the inner message ends first. */
    private static final Comparator<Cut> BY_PLACE = Comparator.comparingInt(
                    (Cut cut) -> cut.hole().start())
            .thenComparingInt(cut -> -cut.hole().depth());

    private record Cut(ValueSpan hole, int value) {}

    private final int[] cells;

    private SpanTable(int[] cells) {
        this.cells = cells;
    }

    @SuppressWarnings("EnumOrdinal") // A test holds the stored numbers.
    static SpanTable of(List<@Nullable ValueSpan> holes) {
        List<Cut> cuts = new ArrayList<>(holes.size());
        Map<Integer, Integer> rowOfFrameAt = new HashMap<>();
        for (int value = 0; value < holes.size(); value++) {
            ValueSpan hole = holes.get(value);
            if (hole != null) {
                cuts.add(new Cut(hole, value + 1));
                for (ValueSpan frame = hole.frame();
                        frame != null && rowOfFrameAt.putIfAbsent(frame.start(), 0) == null;
                        frame = frame.frame()) {
                    cuts.add(new Cut(frame, 0));
                }
            }
        }
        cuts.sort(BY_PLACE);
        int[] cells = new int[ROW * cuts.size()];
        int end = 0;
        for (int row = 0; row < cuts.size(); row++) {
            ValueSpan hole = cuts.get(row).hole();
            int at = ROW * row;
            cells[at + GAP] = hole.start() - end;
            cells[at + WIDTH] = hole.end() - hole.start();
            cells[at + FORM] = hole.form().ordinal();
            cells[at + SIZE] = hole.size();
            cells[at + SCALE] = hole.scale();
            cells[at + TAG] = hole.tag();
            cells[at + VALUE] = cuts.get(row).value();
            cells[at + FRAME] = hole.frame() == null
                    ? 0
                    : rowOfFrameAt.getOrDefault(hole.frame().start(), 0);
            if (cuts.get(row).value() == 0) {
                rowOfFrameAt.put(hole.start(), row + 1);
            }
            end = hole.end();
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

    /** The bytes that {@link #write} takes. */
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
        int rows = cells.length / ROW;
        byte[][] spelled = new byte[rows][];
        // By FRAME: how much what a length counts has grown, and first the whole message. Backwards, so inner ones are
        // done.
        int[] growth = new int[rows + 1];
        for (int row = rows - 1; row >= 0; row--) {
            int at = ROW * row;
            spelled[row] = spell(at, values, growth[row + 1]);
            int own = spelled[row] == null ? 0 : spelled[row].length - cells[at + WIDTH];
            growth[cells[at + FRAME]] += growth[row + 1] + own;
        }
        return splice(source, start, spelled, new byte[length + growth[0]]);
    }

    /** Null if the row's bytes stay. */
    private byte @Nullable [] spell(int at, double[] values, int growth) {
        NumberEncoding form = FORMS[cells[at + FORM]];
        if (cells[at + VALUE] == 0) {
            return growth == 0 ? null : form.spell(cells[at + SIZE] + growth, Integer.SIZE, 0, 0);
        }
        double value = values[cells[at + VALUE] - 1];
        if (!Double.isFinite(value)) {
            return null;
        }
        byte[] number = form.spell(value, cells[at + SIZE], cells[at + SCALE], cells[at + WIDTH]);
        if (cells[at + TAG] == 0) {
            return number;
        }
        byte[] tag = NumberEncoding.varint(Integer.toUnsignedLong(cells[at + TAG]));
        byte[] field = Arrays.copyOf(tag, tag.length + number.length);
        System.arraycopy(number, 0, field, tag.length, number.length);
        return field;
    }

    private byte[] splice(byte[] source, int start, byte[][] spelled, byte[] result) {
        int from = start;
        int to = 0;
        for (int row = 0; row < spelled.length; row++) {
            int width = cells[ROW * row + WIDTH];
            int kept = cells[ROW * row + GAP] + (spelled[row] == null ? width : 0);
            System.arraycopy(source, from, result, to, kept);
            from += kept;
            to += kept;
            if (spelled[row] != null) {
                System.arraycopy(spelled[row], 0, result, to, spelled[row].length);
                from += width;
                to += spelled[row].length;
            }
        }
        System.arraycopy(source, from, result, to, result.length - to);
        return result;
    }
}
