package io.tapline.messages.syntax;

import com.fasterxml.jackson.core.JsonParser;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.Json;
import io.tapline.formats.text.SampleBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reuses one Jackson parser for consecutive valid messages. Creating a parser costs a third as much as reading a short
 * message.
 */
final class ReusableJsonParser {
    /** A parser remembers every key that it has seen, so it is replaced after this many bytes. */
    private static final int BYTES_PER_PARSER = 1 << 20;

    private static final OutputStream NOWHERE = OutputStream.nullOutputStream();

    private final RefillableInput input = new RefillableInput();
    private @Nullable JsonParser idle;
    private boolean isPlain;
    private int fed;

    /** Added to the parser's byte offset, this gives the offset in the current message. */
    private int shift;

    /** Returns a parser that is positioned before the message, and whose input ends with it. */
    JsonParser open(byte[] message, int start) throws IOException {
        // Anything else may be another encoding, which only a new parser detects.
        isPlain = message.length > start + 1
                && (message[start] == '{' || message[start] == '[')
                && message[start + 1] != 0;
        int end = message.length;
        while (isPlain && " \t\r\n".indexOf(message[end - 1]) >= 0) {
            end--;
        }
        input.load(message, start, end);
        JsonParser parser = idle;
        idle = null;
        if (parser == null || !isPlain || fed > BYTES_PER_PARSER) {
            parser = Json.FACTORY.createParser(input);
            fed = 0;
        }
        shift = start - fed;
        fed += end - start;
        return parser;
    }

    /**
     * Lets a {@link DecimalRun} read ahead in the array that the parser has just opened. The parser then goes on after
     * the run, as if the array began there.
     */
    void readDecimals(JsonParser parser, SampleBuffer samples) throws IOException, BadRecordException {
        if (isPlain && "]}".indexOf(input.bytes[input.end - 1]) >= 0) {
            int given = input.at;
            input.at = DecimalRun.read(input.bytes, given - parser.releaseBuffered(NOWHERE), samples);
            shift += input.at - given;
            fed -= input.at - given;
        }
    }

    int offsetOfToken(JsonParser parser) throws IOException {
        long offset = parser.currentTokenLocation().getByteOffset();
        if (offset < 0) {
            throw new IOException("it is not in UTF-8, so its values cannot be replaced");
        }
        return (int) offset + shift;
    }

    /** Takes back a parser that has read a whole object or array, and checks that nothing follows it. */
    void close(JsonParser parser) throws IOException, BadRecordException {
        if (!isPlain) {
            Json.leaveRecord(parser);
        } else if (parser.releaseBuffered(NOWHERE) + input.left() > 0) {
            throw Json.moreFollows();
        } else {
            idle = parser;
        }
    }

    /** Like ByteArrayInputStream, but it takes no lock for each call, and can be given the next array. */
    private static final class RefillableInput extends InputStream {
        private byte[] bytes = {};
        private int at;
        private int end;

        void load(byte[] message, int from, int to) {
            bytes = message;
            at = from;
            end = to;
        }

        int left() {
            return end - at;
        }

        @Override
        public int read() {
            return at == end ? -1 : bytes[at++] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            int count = Math.min(length, left());
            System.arraycopy(bytes, at, into, offset, count);
            at += count;
            return count == 0 && length > 0 ? -1 : count;
        }
    }
}
