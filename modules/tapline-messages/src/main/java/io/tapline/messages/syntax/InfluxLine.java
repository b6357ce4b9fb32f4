package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Steps through the lines of InfluxDB line protocol, and finds the parts of each: {@code series fields [time]}. */
public final class InfluxLine {
    private static final Pattern ESCAPE = Pattern.compile("\\\\([ ,=])");

    private final byte[] bytes;
    private int next;

    /** The line's number, from 1. Blank lines and comments count too. */
    int number;

    // The offsets of the line's parts. A part that is absent is empty.
    int start;
    int seriesEnd;
    int fieldsStart;
    int fieldsEnd;
    int timeStart;
    int end;

    /** Whether the line ends inside a quoted string, which means that it was cut off and has lost its time. */
    boolean endsInQuotes;

    InfluxLine(byte[] bytes) {
        this.bytes = bytes;
        boolean byteOrderMark = bytes.length > 2 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB;
        next = byteOrderMark ? 3 : 0;
    }

    /** Splits a message into one for each line. A message with fewer than two lines is returned as it is. */
    public static List<byte[]> split(byte[] message) throws BadRecordException {
        List<byte[]> lines = new ArrayList<>();
        for (InfluxLine line = new InfluxLine(message); line.advance(); ) {
            if (lines.size() == RecordLimits.READINGS) {
                throw RecordLimits.beyond(RecordLimits.READINGS, "readings in a message");
            }
            lines.add(Arrays.copyOfRange(message, line.start, Math.min(line.next, message.length)));
        }
        return lines.size() > 1 ? lines : List.of(message);
    }

    /** Moves to the next line that is neither blank nor a comment. */
    boolean advance() {
        while (next < bytes.length) {
            number++;
            end = next;
            while (end < bytes.length && bytes[end] != '\n') {
                end++;
            }
            start = afterBlanks(next);
            next = end + 1;
            while (end > start && isBlank(bytes[end - 1])) {
                end--;
            }
            if (start < end && bytes[start] != '#') {
                findParts();
                return true;
            }
        }
        return false;
    }

    private void findParts() {
        seriesEnd = find(' ', ' ', start, end);
        fieldsStart = afterBlanks(seriesEnd);
        int at = fieldsStart;
        do {
            at = find('=', ' ', at, end);
            at = at < end && bytes[at] == '=' ? endOfValue(at + 1) : at;
        } while (at < end && bytes[at] != ' ');
        fieldsEnd = at;
        timeStart = afterBlanks(at);
    }

    /** The comma or space after a field's value, or the line's end. */
    int endOfValue(int from) {
        boolean quoted = from < end && bytes[from] == '"';
        int closing = quoted ? find('"', '"', from + 1, end) : from;
        endsInQuotes = quoted && closing == end;
        return find(',', ' ', closing, end);
    }

    /** The position of the first unescaped {@code one} or {@code other}, or {@code to} if there is none. */
    int find(char one, char other, int from, int to) {
        int at = from;
        while (at < to && bytes[at] != one && bytes[at] != other) {
            at += bytes[at] == '\\' ? 2 : 1;
        }
        return Math.min(at, to);
    }

    /** A measurement, key or tag value, without its escapes. */
    String name(int from, int to) throws BadRecordException {
        String name = Utf8.text(bytes, from, to, "name");
        return name.indexOf('\\') < 0 ? name : ESCAPE.matcher(name).replaceAll("$1");
    }

    private int afterBlanks(int from) {
        int at = from;
        while (at < end && isBlank(bytes[at])) {
            at++;
        }
        return at;
    }

    private static boolean isBlank(byte character) {
        return character == ' ' || character == '\t' || character == '\r';
    }
}
