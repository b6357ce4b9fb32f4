package io.tapline.messages.rewrite;

import org.jspecify.annotations.Nullable;

/**
 * The bytes of a message that spell a number, and how.
 *
 * @param size an integer's bits, a decimal's digits, or the bytes that a length counts
 * @param scale a decimal's digits after the point
 * @param tag for a Protobuf field that was left out: what must go before its value. Else 0.
 * @param frame the length that counts these bytes, if any does
 */
public record ValueSpan(
        int start,
        int end,
        NumberEncoding form,
        int size,
        int scale,
        int tag,
        @Nullable ValueSpan frame) {
    public static ValueSpan of(int start, int end, NumberEncoding form, int size, @Nullable ValueSpan frame) {
        return new ValueSpan(start, end, form, size, 0, 0, frame);
    }

    /** A number in a format of text. */
    public static ValueSpan text(int start, int end) {
        return of(start, end, NumberEncoding.TEXT, 0, null);
    }

    /** The varint at {@code start}, which counts the bytes from its own end to {@code counted}. */
    public static ValueSpan length(
            byte[] message, int start, int counted, NumberEncoding form, @Nullable ValueSpan frame) {
        int end = start + 1;
        while (message[end - 1] < 0) {
            end++;
        }
        return of(start, end, form, counted - end, frame);
    }

    int depth() {
        return frame == null ? 0 : frame.depth() + 1;
    }
}
