package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/**
 * Decodes UTF-8 strictly. With lenient decoding, different sensor names in another encoding could become the same one.
 */
public final class Utf8 {
    private Utf8() {}

    /** {@code what} says what the bytes are, for the error message. */
    public static String text(byte[] bytes, String what) throws BadRecordException {
        return text(bytes, 0, bytes.length, what);
    }

    static String text(byte[] bytes, int start, int end, String what) throws BadRecordException {
        String text = new String(bytes, start, end - start, StandardCharsets.UTF_8);
        // Bad bytes always yield a replacement character, so most text can skip the slower, strict decoder.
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
