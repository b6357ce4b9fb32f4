package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.NumberParser;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A cursor that decodes each value as it arrives there, but for text, which few visitors want. */
abstract class DecodingCursor implements MessageCursor {
    private static final long SECOND = 1_000_000_000L;

    /** The message at hand. */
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

    final void hold(Kind held) {
        hold(held, null);
    }

    final void hold(Kind held, @Nullable String spelled) {
        kind = held;
        text = spelled;
        isWhole = false;
    }

    final void holdText(int start, int end) {
        hold(Kind.TEXT);
        textStart = start;
        textEnd = end;
    }

    final void holdBoolean(boolean value) {
        hold(Kind.BOOLEAN, String.valueOf(value));
    }

    final void holdNumber(double value) {
        hold(Kind.NUMBER);
        number = value;
    }

    /** Keeps the digits, which a time or a name needs. */
    final void holdDecimal(String digits) {
        hold(Kind.NUMBER, digits);
        number = NumberParser.parsePlain(digits);
    }

    final void holdWhole(long value) {
        holdNumber((double) value);
        whole = value;
        isWhole = true;
    }

    final void holdInstant(long seconds, long nanos) {
        try {
            whole = Math.addExact(Math.multiplyExact(seconds, SECOND), nanos);
            hold(Kind.INSTANT);
        } catch (ArithmeticException e) {
            hold(Kind.TEXT, "a timestamp outside the years 1678 to 2261");
        }
    }
}
