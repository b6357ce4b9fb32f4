package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.NumberParser;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A base for cursors that decode each value as they reach it, and store it with one of the {@code set} methods. Text is
 * decoded only on request, since few visitors need it.
 */
abstract class DecodingCursor implements MessageCursor {
    private static final long SECOND = 1_000_000_000L;

    /** The current message. */
    byte[] bytes = {};

    private Kind kind = Kind.UNSET;
    private double number;
    private long whole;
    private boolean isWhole;
    private @Nullable String text;
    private int textStart;
    private int textEnd;

    @Override
    public final Kind kind() {
        return kind;
    }

    @Override
    public final String text() throws BadRecordException {
        if (text != null) {
            return text;
        }
        return switch (kind) {
            case OBJECT -> "{";
            case ARRAY -> "[";
            case NUMBER -> isWhole ? Long.toString(whole) : NumberParser.format(number);
            case INSTANT -> Instant.EPOCH.plusNanos(whole).toString();
            case TEXT -> Utf8.text(bytes, textStart, textEnd, "text");
            case BYTES -> "(bytes)";
            default -> "null";
        };
    }

    @Override
    public final double number() {
        return number;
    }

    @Override
    public final boolean isWhole() {
        return isWhole;
    }

    @Override
    public final long whole() {
        return whole;
    }

    final void setValue(Kind newKind) {
        setValue(newKind, null);
    }

    final void setValue(Kind newKind, @Nullable String newText) {
        kind = newKind;
        text = newText;
        isWhole = false;
    }

    final void setText(int start, int end) {
        setValue(Kind.TEXT);
        textStart = start;
        textEnd = end;
    }

    final void setBoolean(boolean value) {
        setValue(Kind.BOOLEAN, String.valueOf(value));
    }

    final void setNumber(double value) {
        setValue(Kind.NUMBER);
        number = value;
    }

    /** Keeps the exact digits too, since a time or a sensor's name must not be rounded to a double. */
    final void setDecimal(String digits) {
        setValue(Kind.NUMBER, digits);
        number = NumberParser.parsePlain(digits);
    }

    final void setWhole(long value) {
        setNumber((double) value);
        whole = value;
        isWhole = true;
    }

    final void setInstant(long seconds, long nanos) {
        try {
            whole = Math.addExact(Math.multiplyExact(seconds, SECOND), nanos);
            setValue(Kind.INSTANT);
        } catch (ArithmeticException e) {
            setValue(Kind.TEXT, "a timestamp outside the years 1678 to 2261");
        }
    }
}
