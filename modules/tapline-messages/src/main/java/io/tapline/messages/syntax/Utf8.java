package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Refuses other encodings, in which different names would decode to the same one. */
public final class Utf8 {
    private Utf8() {}

    /** {@code what} names the bytes in the fault. */
    public static String text(byte[] bytes, String what) throws BadRecordException {
        return text(bytes, 0, bytes.length, what);
    }

    static String text(byte[] bytes, int start, int end, String what) throws BadRecordException {
        String text = new String(bytes, start, end - start, StandardCharsets.UTF_8);
        // Only a replacement character can stand for bad bytes, which spares most text the slower, strict decoder.
        if (text.indexOf('\ufffd') >= 0 && !isValid(bytes, start, end)) {
            throw new BadRecordException("the " + what + " is not UTF-8 text");
        }
        return text;
    }

    private static boolean isValid(byte[] bytes, int start, int end) {
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, end - start));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
