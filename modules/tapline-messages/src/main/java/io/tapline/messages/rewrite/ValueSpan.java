package io.tapline.messages.rewrite;

import org.jspecify.annotations.Nullable;

/**
 * Where a number is in a message's bytes, and how it is encoded, so that it can be replaced.
 *
 * @param size the bits of an integer, the digits of a decimal, the capital letters of a boolean word, or for a length
 *     prefix the bytes that it counts
 * @param scale a decimal's digits after the point
 * @param tag the tag to write before the value, for a Protobuf field that the message omitted; otherwise 0
 * @param frame the length prefix that counts these bytes and must change with them, if there is one
 */
public record ValueSpan(
        int start,
        int end,
        NumberEncoding encoding,
        int size,
        int scale,
        int tag,
        @Nullable ValueSpan frame) {
    public static ValueSpan of(int start, int end, NumberEncoding encoding, int size, @Nullable ValueSpan frame) {
        return new ValueSpan(start, end, encoding, size, 0, 0, frame);
    }

    /** The span of a number that is written as text. */
    public static ValueSpan text(int start, int end) {
        return of(start, end, NumberEncoding.TEXT, 0, null);
    }

    /**
     * The span of the varint length prefix at {@code start}, which counts the bytes from its own end to
     * {@code counted}.
     */
    public static ValueSpan length(
            byte[] message, int start, int counted, NumberEncoding encoding, @Nullable ValueSpan frame) {
        int end = start + 1;
        while (message[end - 1] < 0) {
            end++;
        }
        return of(start, end, encoding, counted - end, frame);
    }

    /**
     * The same place, for a boolean that reads as {@code word}. It is written back as a boolean, since the message's
     * schema or its readers expect one: as a word in the same case, or in a binary format as an integer of one bit.
     */
    public ValueSpan asBoolean(String word) {
        if (encoding != NumberEncoding.TEXT) {
            return new ValueSpan(start, end, NumberEncoding.UNSIGNED_VARINT, 1, 0, tag, frame);
        }
        int capitals = (int) word.chars().filter(Character::isUpperCase).count();
        return new ValueSpan(start, end, NumberEncoding.BOOLEAN_TEXT, capitals, 0, tag, frame);
    }

    int depth() {
        return frame == null ? 0 : frame.depth() + 1;
    }
}
