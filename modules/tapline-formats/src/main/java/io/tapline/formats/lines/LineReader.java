package io.tapline.formats.lines;

import io.tapline.formats.RecordLimits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads lines of bounded length with any line end, and can take lines back. */
public final class LineReader implements Closeable {
    private static final int HEAD_LINES = 10_000;
    private static final int HEAD_CHARS = 2 << 20;
    private static final int LEAST_HEAD_LINES = 3;
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private final Reader in;
    private final boolean guessEncoding;
    private final char[] buffer = new char[1 << 15];
    private final Deque<Line> returned = new ArrayDeque<>();
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private boolean guessed;
    private int position;
    private int limit;
    private int bitsSeen;
    private long number;
    private boolean afterCarriageReturn;

    /** With no charset, text is UTF-8 where it can be, and Windows-1252 elsewhere. */
    LineReader(InputStream in, @Nullable Charset charset) {
        guessEncoding = charset == null;
        this.in = new InputStreamReader(in, charset == null ? StandardCharsets.ISO_8859_1 : charset);
    }

    /** Passes over the file's first lines. */
    public void skip(int lines) throws IOException {
        boolean more = true;
        while (more && number < lines) {
            more = read() != null;
        }
    }

    /** The first lines, from which the layout is inferred. {@link #next} gives them again. */
    public List<Line> head() throws IOException {
        List<Line> head = new ArrayList<>();
        long chars = 0;
        while (head.size() < HEAD_LINES && (chars < HEAD_CHARS || head.size() < LEAST_HEAD_LINES)) {
            Line line = next();
            if (line == null) {
                break;
            }
            if (!line.isBlank()) {
                head.add(line);
                chars += line.text().length();
            }
        }
        takeBack(head);
        return head;
    }

    /** Whether any text so far was taken for Windows-1252. */
    public boolean guessedEncoding() {
        return guessed;
    }

    public void takeBack(List<Line> lines) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            returned.addFirst(lines.get(i));
        }
    }

    @Nullable
    public Line next() throws IOException {
        return returned.isEmpty() ? read() : returned.removeFirst();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private @Nullable Line read() throws IOException {
        if (afterCarriageReturn && fill() && buffer[position] == '\n') {
            position++;
        }
        afterCarriageReturn = false;
        bitsSeen = 0;
        StringBuilder pieces = null;
        while (fill()) {
            int start = position;
            int end = lineEnd();
            position = Math.min(end + 1, limit);
            afterCarriageReturn = end < limit && buffer[end] == '\r';
            if (pieces == null && end < limit) {
                return line(new String(buffer, start, end - start));
            }
            pieces = pieces == null ? new StringBuilder() : pieces;
            pieces.append(buffer, start, Math.min(end - start, RecordLimits.RECORD_BYTES + 1 - pieces.length()));
            if (end < limit) {
                break;
            }
        }
        return pieces == null ? null : line(pieces.toString());
    }

    private int lineEnd() {
        int bits = 0;
        int end = position;
        for (; end < limit && buffer[end] != '\n' && buffer[end] != '\r'; end++) {
            bits |= buffer[end];
        }
        bitsSeen |= bits;
        return end;
    }

    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(in.read(buffer), 0);
        }
        return position < limit;
    }

    private Line line(String raw) {
        boolean tooLong = raw.length() > RecordLimits.RECORD_BYTES;
        String text = tooLong ? RecordLimits.excerpt(raw) : raw;
        if (bitsSeen > Byte.MAX_VALUE) {
            text = guessEncoding ? decode(text.getBytes(StandardCharsets.ISO_8859_1)) : text;
            // Files that were joined have a byte-order mark in mid-file too.
            text = text.startsWith("\ufeff") ? text.substring(1) : text;
        }
        return new Line(++number, text, tooLong);
    }

    /** Byte by byte, so that one stray byte does not change a sensor's name elsewhere in its line. */
    private String decode(byte[] bytes) {
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        while (utf8.reset().decode(rest, text, true).isError()) {
            guessed = true;
            text.put(new String(new byte[] {rest.get()}, WINDOWS));
        }
        return text.flip().toString();
    }
}
