package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.Message;
import io.tapline.messages.registry.SchemaIdHeader;
import io.tapline.messages.rewrite.NumberEncoding;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * A cursor that decodes Avro binary data by the writer's schema. It builds no record, and checks each length before
 * use.
 */
final class AvroCursor extends DecodingCursor {
    /** Finds where a message's record starts. */
    interface HeaderLengths {
        int of(byte[] message) throws BadRecordException;
    }

    /** Finds the schema that wrote the bytes of a message. */
    interface Schemas {
        Schema of(byte[] bytes, Message message) throws BadRecordException;
    }

    /** Nulls and empty records take no bytes, so a message's length does not bound their number. */
    private static final int MOST_VALUES = RecordLimits.RECORD_BYTES;

    private static final int LONGEST_DECIMAL = 400;
    private static final long SECOND = 1_000_000_000L;
    private static final Visitor SKIP = (key, index) -> {};

    private final HeaderLengths headerLengths;
    private final Schemas schemas;
    private BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);

    /** The current record, map or array, if it has not been entered yet. */
    private @Nullable Schema unread;

    /** The schema of the current value. */
    private Schema currentSchema = Schema.create(Schema.Type.NULL);

    private int currentStart;
    private int digitsEnd;
    private int decimalScale;

    /** The length prefix of the innermost run of array or map items that has one. */
    private @Nullable ValueSpan run;

    private int headerLength;
    private int depth;
    private int values;

    AvroCursor(HeaderLengths headerLengths, Schemas schemas) {
        this.headerLengths = headerLengths;
        this.schemas = schemas;
    }

    @Override
    public void read(byte[] message, long kafkaMillis, Visitor visitor) throws BadRecordException {
        read(message, new Message(message, null, kafkaMillis, null, Message.Headers.NONE), visitor);
    }

    @Override
    public void read(byte[] message, Message envelope, Visitor visitor) throws BadRecordException {
        Schema schema = schemas.of(message, envelope);
        headerLength = headerLengths.of(message);
        bytes = message;
        run = null;
        in = DecoderFactory.get().binaryDecoder(message, headerLength, message.length - headerLength, in);
        unread = null;
        depth = 0;
        values = 0;
        try {
            visit(schema, visitor, null, 0);
            if (!in.isEnd()) {
                throw mismatch("bytes are left over");
            }
        } catch (IOException e) {
            throw mismatch(e instanceof EOFException ? "it ends too early" : "a number is not well formed");
        }
    }

    @Override
    public void forEach(Visitor visitor) throws IOException, BadRecordException {
        Schema schema = unread;
        if (schema == null) {
            return;
        }
        unread = null;
        RecordLimits.checkDepth(++depth);
        if (schema.getType() == Schema.Type.RECORD) {
            List<Schema.Field> fields = schema.getFields();
            for (int index = 0; index < fields.size(); index++) {
                visit(fields.get(index).schema(), visitor, fields.get(index).name(), index);
            }
        } else {
            visitItems(schema, visitor);
        }
        depth--;
    }

    @Override
    public @Nullable ValueSpan span() throws IOException {
        int end = position();
        return switch (currentSchema.getType()) {
            case DOUBLE -> ValueSpan.of(currentStart, end, NumberEncoding.DOUBLE, 0, run);
            case FLOAT -> ValueSpan.of(currentStart, end, NumberEncoding.FLOAT, 0, run);
            case INT -> ValueSpan.of(currentStart, end, NumberEncoding.ZIGZAG, Integer.SIZE, run);
            case LONG -> ValueSpan.of(currentStart, end, NumberEncoding.ZIGZAG, Long.SIZE, run);
            case BOOLEAN -> ValueSpan.of(currentStart, end, NumberEncoding.UNSIGNED_VARINT, 1, run);
            case STRING -> {
                ValueSpan length = ValueSpan.length(bytes, currentStart, end, NumberEncoding.ZIGZAG, run);
                yield ValueSpan.of(length.end(), end, NumberEncoding.TEXT, 0, length);
            }
            case BYTES, FIXED -> decimalSpan(end);
            default -> null;
        };
    }

    private @Nullable ValueSpan decimalSpan(int end) {
        int digits = currentSchema.getLogicalType() instanceof LogicalTypes.Decimal decimal
                ? Math.min(decimal.getPrecision(), RecordLimits.NUMBER_CHARS)
                : RecordLimits.NUMBER_CHARS;
        if (Math.abs((long) decimalScale) > RecordLimits.NUMBER_CHARS) {
            return null;
        }
        if (currentSchema.getType() == Schema.Type.FIXED) {
            return new ValueSpan(currentStart, end, NumberEncoding.FIXED_DECIMAL, digits, decimalScale, 0, run);
        }
        ValueSpan length = ValueSpan.length(bytes, currentStart, end, NumberEncoding.ZIGZAG, run);
        if (currentSchema.getLogicalType() instanceof LogicalTypes.BigDecimal) {
            length = ValueSpan.length(bytes, length.end(), digitsEnd, NumberEncoding.ZIGZAG, length);
        }
        return new ValueSpan(length.end(), digitsEnd, NumberEncoding.DECIMAL, digits, decimalScale, 0, length);
    }

    private void visitItems(Schema schema, Visitor visitor) throws IOException, BadRecordException {
        boolean map = schema.getType() == Schema.Type.MAP;
        Schema item = map ? schema.getValueType() : schema.getElementType();
        ValueSpan outer = run;
        int index = 0;
        for (long count = in.readLong(); count != 0; count = in.readLong()) {
            run = outer;
            if (count < 0) {
                // A negative count is followed by the run's size in bytes.
                int start = position();
                int size = (int) in.readLong();
                run = ValueSpan.of(start, position(), NumberEncoding.ZIGZAG, size, outer);
            }
            for (long left = Math.abs(Math.max(count, -Long.MAX_VALUE)); left > 0; left--) {
                String key = map ? Utf8.text(bytes, skip(in.readLong()), position(), "key of a map") : null;
                visit(item, visitor, key, index++);
            }
        }
        run = outer;
    }

    private void visit(Schema schema, Visitor visitor, @Nullable String key, int index)
            throws IOException, BadRecordException {
        if (++values > MOST_VALUES) {
            throw RecordLimits.beyond(MOST_VALUES, "values in an Avro record");
        }
        moveTo(schema);
        visitor.visit(key, index);
        forEach(SKIP);
    }

    private void moveTo(Schema schema) throws IOException, BadRecordException {
        currentSchema = schema;
        currentStart = position();
        switch (schema.getType()) {
            case RECORD, MAP, ARRAY -> {
                unread = schema;
                setValue(schema.getType() == Schema.Type.ARRAY ? Kind.ARRAY : Kind.OBJECT);
            }
            case UNION -> {
                Schema branch = choose(schema.getTypes());
                if (branch.getType() == Schema.Type.NULL && mayBeNumber(schema)) {
                    setValue(Kind.NULL);
                } else {
                    moveTo(branch);
                }
            }
            case DOUBLE -> setNumber(in.readDouble());
            case FLOAT -> setNumber(in.readFloat());
            case INT -> setInteger(in.readInt(), schema.getLogicalType());
            case LONG -> setInteger(in.readLong(), schema.getLogicalType());
            case STRING -> setText(skip(in.readLong()), position());
            case ENUM -> setValue(Kind.TEXT, choose(schema.getEnumSymbols()));
            case BOOLEAN -> setBoolean(in.readBoolean());
            case BYTES -> setBytes(in.readLong(), schema.getLogicalType());
            case FIXED -> setBytes(schema.getFixedSize(), schema.getLogicalType());
            case NULL -> setValue(Kind.UNSET);
        }
    }

    private static boolean mayBeNumber(Schema schema) {
        LogicalType logicalType = schema.getLogicalType();
        return switch (schema.getType()) {
            case UNION -> schema.getTypes().stream().anyMatch(AvroCursor::mayBeNumber);
            case DOUBLE, FLOAT, INT, LONG -> logicalType == null;
            default -> logicalType instanceof LogicalTypes.Decimal || logicalType instanceof LogicalTypes.BigDecimal;
        };
    }

    private void setInteger(long value, @Nullable LogicalType logicalType) {
        if (logicalType == null) {
            setWhole(value);
            return;
        }
        switch (logicalType.getName()) {
            case "timestamp-millis" -> setTimestamp(value, 1000);
            case "timestamp-micros" -> setTimestamp(value, 1_000_000);
            case "timestamp-nanos" -> setTimestamp(value, SECOND);
            case "local-timestamp-millis" -> setLocalTimestamp(value, 1000);
            case "local-timestamp-micros" -> setLocalTimestamp(value, 1_000_000);
            case "local-timestamp-nanos" -> setLocalTimestamp(value, SECOND);
            case "date" -> setValue(Kind.TEXT, LocalDate.ofEpochDay(value).toString());
            case "time-millis", "time-micros" -> setValue(Kind.TEXT, "a time of day");
            default -> setWhole(value);
        }
    }

    private void setTimestamp(long ticks, long perSecond) {
        setInstant(ticks / perSecond, ticks % perSecond * (SECOND / perSecond));
    }

    /** A local timestamp becomes a date without a zone, so that the {@code time-zone} setting applies to it. */
    private void setLocalTimestamp(long ticks, long perSecond) {
        setTimestamp(ticks, perSecond);
        if (kind() == Kind.INSTANT) {
            LocalDateTime local = LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC);
            setValue(Kind.TEXT, DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(local.plusNanos(whole())));
        }
    }

    private void setBytes(long length, @Nullable LogicalType logicalType) throws IOException, BadRecordException {
        if (logicalType instanceof LogicalTypes.BigDecimal) {
            // Its bytes are themselves Avro-encoded: the unscaled number, then the scale.
            setDecimal(unscaled(in.readLong()), in.readInt());
        } else if (logicalType instanceof LogicalTypes.Decimal decimal) {
            setDecimal(unscaled(length), decimal.getScale());
        } else {
            skip(length);
            setValue(Kind.BYTES);
        }
    }

    private void setDecimal(BigInteger unscaled, int scale) {
        decimalScale = scale;
        setDecimal(new BigDecimal(unscaled, scale).toString());
    }

    private BigInteger unscaled(long length) throws IOException, BadRecordException {
        int start = skip(length);
        digitsEnd = position();
        if (length > LONGEST_DECIMAL) {
            throw RecordLimits.beyond(LONGEST_DECIMAL, "bytes in a decimal");
        }
        return length == 0 ? BigInteger.ZERO : new BigInteger(bytes, start, (int) length);
    }

    private <T> T choose(List<T> choices) throws IOException, BadRecordException {
        int index = in.readInt();
        if (index < 0 || index >= choices.size()) {
            throw mismatch("a union or enum has no choice " + index);
        }
        return choices.get(index);
    }

    /** Skips {@code length} bytes, and returns the position at which they start. */
    private int skip(long length) throws IOException {
        int start = position();
        if (length < 0 || length > bytes.length - start) {
            throw new EOFException();
        }
        in.skipFixed((int) length);
        return start;
    }

    private int position() throws IOException {
        return bytes.length - in.inputStream().available();
    }

    private BadRecordException mismatch(String why) {
        boolean hint = headerLength == 0 && SchemaIdHeader.starts(bytes);
        return new BadRecordException("not an Avro record of its schema: " + why
                + (hint ? "; if it starts with a registry's header, set 'registry' in place of 'schema'" : ""));
    }
}
