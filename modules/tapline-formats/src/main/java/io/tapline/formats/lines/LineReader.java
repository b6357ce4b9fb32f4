package io.tapline.formats.lines;

import io.tapline.formats.RecordLimits;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads lines with any line end. It bounds their length, and lets a caller look ahead and put lines back. */
public final class LineReader implements Closeable {
    /** Stands for bytes that do not fit the encoding. Unlike U+FFFD, this code point is never part of a text. */
    static final char UNDECODABLE = '\uffff';

    private static final int HEAD_LINES = 10_000;
    private static final int HEAD_CHARS = 2 << 20;
    private static final int LEAST_HEAD_LINES = 3;

    private final Reader in;
    private final boolean guessedEncoding;
    private final char[] buffer = new char[1 << 15];
    private final Deque<Line> returned = new ArrayDeque<>();
    private int position;
    private int limit;
    private long number;
    private long firstUndecodable;
    private long lastUndecodable;
    private boolean afterCarriageReturn;

    LineReader(Reader in, boolean guessedEncoding) {
        this.in = in;
        this.guessedEncoding = guessedEncoding;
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

    /** Whether the file is read as Windows-1252 only because it is not Unicode. */
    public boolean guessedEncoding() {
        return guessedEncoding;
    }

    /** The number of the first line so far whose bytes do not fit the encoding, or 0 if there is none. */
    public long firstUndecodableLine() {
        return firstUndecodable;
    }

    /** The same for the latest such line. */
    public long lastUndecodableLine() {
        return lastUndecodable;
    }

    /** Makes {@link #next} return these lines again, before any others. */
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
        int end = position;
        while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
            end++;
        }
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
        number++;
        if (text.indexOf(UNDECODABLE) >= 0) {
            firstUndecodable = firstUndecodable == 0 ? number : firstUndecodable;
            lastUndecodable = number;
            text = text.replace(UNDECODABLE, '\ufffd');
        }
        return new Line(number, TextEncoding.withoutByteOrderMarks(text), tooLong);
    }
}
