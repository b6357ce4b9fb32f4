package io.tapline.recordings.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.formats.text.Json;
import io.tapline.formats.text.SampleBuffer;
import io.tapline.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** JSON lines. Each path that the first lines use, such as {@code accel.x}, is a column. */
final class JsonTable extends LineTable {
    private static final int LOOKED_AT = 20;

    private final LineReader lines;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> columns = new HashMap<>();
    private final SampleBuffer buffer = new SampleBuffer();
    private final BitSet seen = new BitSet();
    private final BitSet withStrings = new BitSet();
    private boolean learning = true;
    private @Nullable String lateField;

    JsonTable(LineReader lines, int headSize) throws IOException {
        this.lines = lines;
        for (Cells row = next(); row != null; row = head.size() < headSize ? next() : null) {
            head.add(row);
        }
        learning = false;
    }

    /** Whether most of the first lines are objects. Refuses one JSON document that is spread over lines. */
    static boolean suits(List<Line> head) {
        List<String> texts = head.stream()
                .map(line -> line.text().trim())
                .filter(text -> !Separator.isComment(text))
                .limit(LOOKED_AT)
                .toList();
        if (!texts.isEmpty()
                && texts.get(0).matches("\\[\\s*(\\{.*)?")
                && !texts.get(0).endsWith("}")) {
            throw new InvalidInputException("this is one JSON array; make it one object a line, as jq -c '.[]' does");
        }
        if (texts.size() > 1 && texts.get(0).equals("{") && texts.get(1).startsWith("\"")) {
            throw new InvalidInputException("this is indented JSON; make it one object a line, as jq -c . does");
        }
        return 2
                        * texts.stream()
                                .filter(text -> text.matches("\\{\\s*\"(?s).*"))
                                .count()
                >= Math.max(1, texts.size());
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public String unit(int column) {
        return "";
    }

    @Override
    public String description() {
        return "JSON lines";
    }

    @Override
    public @Nullable Cells next() throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            if (Separator.isComment(line.text())) {
                skipped++;
            } else if (!line.isBlank()) {
                return cut(line);
            }
        }
        return null;
    }

    @Override
    public boolean prescribesDecimalPoints(int column) {
        return !withStrings.get(column);
    }

    @Override
    public Optional<String> lateField() {
        return Optional.ofNullable(lateField);
    }

    private Cells cut(Line line) {
        Cells row = new Cells(line, new ArrayList<>(), new HashMap<>(), null);
        buffer.reset();
        seen.clear();
        try (JsonParser parser = Json.FACTORY.createParser(line.text().trim())) {
            if (line.tooLong()) {
                throw RecordLimits.tooLarge();
            }
            Json.enterRecord(parser);
            readObject(parser, "", row);
            Json.leaveRecord(parser);
            return row;
        } catch (IOException e) {
            return Cells.faulty(line, Json.fault(e).detail());
        } catch (BadRecordException e) {
            return Cells.faulty(line, e.detail());
        }
    }

    private void readObject(JsonParser parser, String prefix, Cells row) throws IOException, BadRecordException {
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            String path = prefix.isEmpty() ? key : prefix + key;
            if (path.length() > RecordLimits.NAME_CHARS) {
                throw RecordLimits.beyond(RecordLimits.NAME_CHARS, "characters in a field's path");
            }
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_OBJECT) {
                readObject(parser, path + ".", row);
            } else {
                readCell(parser, column(path), row);
            }
        }
    }

    private void readCell(JsonParser parser, int column, Cells row) throws IOException, BadRecordException {
        if (column < 0) {
            parser.skipChildren();
            return;
        }
        if (seen.get(column)) {
            throw new BadRecordException("the field " + Text.quoted(names.get(column)) + " is given twice");
        }
        seen.set(column);
        if (learning && parser.currentToken() == JsonToken.VALUE_STRING && DecimalMark.isIn(parser.getText())) {
            withStrings.set(column);
        }
        String text = parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText();
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            double[] packet = readPacket(parser);
            if (packet != null && packet.length > 0) {
                row.arrays().put(column, packet);
            }
            text = packet == null ? "[...]" : "";
        }
        while (row.texts().size() <= column) {
            row.texts().add("");
        }
        row.texts().set(column, text);
    }

    /** Null for an array that is no packet, such as a list of tags. One bad element is only a missing sample. */
    private double @Nullable [] readPacket(JsonParser parser) throws IOException, BadRecordException {
        int others = 0;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            double value = Double.NaN;
            try {
                value = Json.sample(parser);
            } catch (BadRecordException e) {
                others++;
                parser.skipChildren();
            }
            buffer.add(value);
        }
        double[] packet = buffer.take();
        return 2 * others > packet.length ? null : packet;
    }

    private int column(String path) throws BadRecordException {
        Integer column = columns.get(path);
        if (column != null) {
            return column;
        }
        if (!learning) {
            lateField = lateField == null ? path : lateField;
            return -1;
        }
        if (names.size() == RecordLimits.COLUMNS) {
            throw RecordLimits.beyond(RecordLimits.COLUMNS, "fields in a recording");
        }
        columns.put(path, names.size());
        if (path.equals("value") || path.equals("values")) {
            // Tapline's own messages have "value" for a sample and "values" for a block, so the two share a column.
            columns.put("value", names.size());
            columns.put("values", names.size());
        }
        names.add(path);
        return names.size() - 1;
    }
}
