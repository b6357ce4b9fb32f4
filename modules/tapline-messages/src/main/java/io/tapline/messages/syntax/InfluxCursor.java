package io.tapline.messages.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.NumberParser;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.rewrite.NumberEncoding;
import io.tapline.messages.rewrite.ValueSpan;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A cursor for InfluxDB line protocol; see {@link MessageSyntax#influx}. A fault affects only its own line or field.
 */
final class InfluxCursor extends DecodingCursor {
    private static final int LONGEST_SERIES = 1 << 16;
    private static final int CACHED_BYTES = 1 << 19;

    private enum Place {
        LINES,
        LINE,
        TAGS,
        FIELDS
    }

    /**
     * Parsed series, keyed by their raw text. Sorting a line's tags would cost more than all the rest of the parsing.
     */
    private final Map<String, InfluxSeries> seriesCache = new HashMap<>();

    private int cachedBytes;
    private InfluxLine line = new InfluxLine(bytes);
    private @Nullable InfluxSeries series;
    private Place place = Place.LINES;
    private long kafkaMillis;
    private int valueStart;
    private int valueEnd;

    @Override
    public boolean listsLines() {
        return true;
    }

    @Override
    public void read(byte[] message, long kafkaMillis, Visitor visitor) throws BadRecordException {
        this.kafkaMillis = kafkaMillis;
        bytes = message;
        line = new InfluxLine(message);
        place = Place.LINES;
        setValue(Kind.ARRAY);
        try {
            visitor.visit(null, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void forEach(Visitor visitor) throws IOException, BadRecordException {
        switch (place) {
            case LINES -> visitLines(visitor);
            case LINE -> visitParts(visitor, Objects.requireNonNull(series));
            case TAGS -> visitTags(visitor, Objects.requireNonNull(series));
            case FIELDS -> visitFields(visitor);
        }
    }

    /** An integer field stays an integer, since InfluxDB refuses a field whose type changes. */
    @Override
    public @Nullable ValueSpan span() {
        if (place != Place.FIELDS) {
            return null;
        }
        return switch (bytes[valueEnd - 1]) {
            case 'i' -> ValueSpan.of(valueStart, valueEnd - 1, NumberEncoding.SIGNED_TEXT, Long.SIZE, null);
            case 'u' -> ValueSpan.of(valueStart, valueEnd - 1, NumberEncoding.UNSIGNED_TEXT, Long.SIZE, null);
            case '"' -> ValueSpan.text(valueStart + 1, valueEnd - 1);
            default -> ValueSpan.text(valueStart, valueEnd);
        };
    }

    private void visitLines(Visitor visitor) throws IOException, BadRecordException {
        for (int index = 0; line.advance(); index++) {
            try {
                if (line.find('=', '=', line.fieldsStart, line.fieldsEnd) == line.fieldsEnd) {
                    throw new BadRecordException("it has no field=value after its first space");
                }
                if (line.endsInQuotes) {
                    throw new BadRecordException("a quote is not closed");
                }
                series = series();
                setObject(Place.LINE);
            } catch (BadRecordException e) {
                setFault(e);
            }
            visitor.visit(null, index);
        }
    }

    private InfluxSeries series() throws BadRecordException {
        int length = line.seriesEnd - line.start;
        if (length > LONGEST_SERIES) {
            throw RecordLimits.beyond(LONGEST_SERIES, "bytes in a measurement and its tags");
        }
        String rawText = new String(bytes, line.start, length, ISO_8859_1);
        InfluxSeries found = seriesCache.get(rawText);
        if (found == null) {
            found = InfluxSeries.of(line);
            cachedBytes += length;
            if (cachedBytes > CACHED_BYTES) {
                seriesCache.clear();
                cachedBytes = length;
            }
            seriesCache.put(rawText, found);
        }
        return found;
    }

    private void visitParts(Visitor visitor, InfluxSeries of) throws IOException, BadRecordException {
        setValue(Kind.TEXT, of.name());
        visitor.visit("series", 0);
        setValue(Kind.TEXT, of.measurement());
        visitor.visit("measurement", 1);
        setObject(Place.TAGS);
        visitor.visit("tags", 2);
        setObject(Place.FIELDS);
        visitor.visit("fields", 3);
        place = Place.LINE;
        setTime();
        visitor.visit("time", 4);
    }

    private void visitTags(Visitor visitor, InfluxSeries of) throws IOException, BadRecordException {
        int index = 0;
        for (Map.Entry<String, String> tag : of.tags().entrySet()) {
            setValue(Kind.TEXT, tag.getValue());
            visitor.visit(tag.getKey(), index++);
        }
    }

    private void visitFields(Visitor visitor) throws IOException, BadRecordException {
        for (int start = line.fieldsStart, index = 0; start < line.fieldsEnd; index++) {
            int equals = line.find('=', ',', start, line.fieldsEnd);
            boolean hasValue = equals < line.fieldsEnd && bytes[equals] == '=';
            int end = hasValue ? line.endOfValue(equals + 1) : equals;
            String key = "";
            try {
                key = line.name(start, equals);
                if (!hasValue || key.isEmpty()) {
                    throw new BadRecordException("the field " + Text.quoted(key) + " is not key=value");
                }
                setFieldValue(equals + 1, end);
            } catch (BadRecordException e) {
                setFault(e);
            }
            visitor.visit(key, index);
            start = end + 1;
        }
    }

    private void setFieldValue(int start, int end) throws BadRecordException {
        valueStart = start;
        valueEnd = end;
        String value = Utf8.text(bytes, start, end, "value");
        int last = value.length() - 1;
        if (NumberParser.isPlain(value)) {
            setDecimal(value);
        } else if (last > 0 && value.charAt(0) == '"' && value.charAt(last) == '"') {
            setValue(Kind.TEXT, value.substring(1, last).replace("\\\"", "\"").replace("\\\\", "\\"));
        } else if (last > 0
                && "iu".indexOf(value.charAt(last)) >= 0
                && NumberParser.isPlain(value.substring(0, last))) {
            setDecimal(value.substring(0, last));
        } else {
            switch (value) {
                case "t", "T", "true", "True", "TRUE" -> setBoolean(true);
                case "f", "F", "false", "False", "FALSE" -> setBoolean(false);
                default -> setNumber(NumberParser.parse(value));
            }
        }
    }

    /** InfluxDB gives a line without a time its time of arrival. The equivalent here is the Kafka timestamp. */
    private void setTime() {
        if (line.timeStart < line.end) {
            String time = new String(bytes, line.timeStart, line.end - line.timeStart, ISO_8859_1);
            try {
                setWhole(Long.parseLong(time));
            } catch (NumberFormatException e) {
                setValue(Kind.TEXT, time);
            }
        } else if (kafkaMillis >= 0) {
            setInstant(kafkaMillis / 1000, kafkaMillis % 1000 * 1_000_000);
        } else {
            setValue(Kind.UNSET);
        }
    }

    private void setObject(Place entered) {
        place = entered;
        setValue(Kind.OBJECT);
    }

    private void setFault(BadRecordException fault) {
        setValue(Kind.BROKEN, "line " + line.number + " is not line protocol: " + fault.detail());
    }
}
