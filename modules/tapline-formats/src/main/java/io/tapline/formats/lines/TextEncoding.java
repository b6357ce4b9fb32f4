package io.tapline.formats.lines;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.tika.metadata.Metadata;
import org.apache.tika.parser.txt.BOMDetector;
import org.apache.tika.parser.txt.CharsetDetector;

/** The one place that decides how a file's bytes become text. Tika's detector recognizes the encoding. */
public final class TextEncoding {
    /** How much of a file's start the detector sees. */
    static final int SAMPLE_BYTES = 1 << 16;

    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /**
     * The answers that count, each with the least confidence that is more than chance. The detector tells other
     * encodings apart by the statistics of prose, so it takes a table of numbers with one degree sign for Big5.
     * Each NUL beside a letter adds 10 for UTF-16, and a serial capture may well have a few.
     */
    private static final Map<String, Integer> UNICODE =
            Map.of("UTF-8", 15, "UTF-16LE", 50, "UTF-16BE", 50, "UTF-32LE", 100, "UTF-32BE", 100);

    private TextEncoding() {}

    /** The text of a whole file. */
    public static String decode(byte[] file) {
        return withoutByteOrderMarks(new String(file, detect(file)));
    }

    /** Files that were concatenated have a mark in the middle too, so all marks are removed. */
    public static String withoutByteOrderMarks(String text) {
        return text.replace("\ufeff", "");
    }

    /** The encoding of a file that starts with these bytes. A file that is not Unicode is Windows-1252. */
    static Charset detect(byte[] start) {
        try {
            Charset marked = new BOMDetector().detect(new ByteArrayInputStream(start), new Metadata());
            return marked == null ? withoutMark(start) : marked;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Charset withoutMark(byte[] start) {
        return Stream.of(new CharsetDetector(SAMPLE_BYTES).setText(start).detectAll())
                .filter(match -> match.getConfidence() >= UNICODE.getOrDefault(match.getName(), Integer.MAX_VALUE))
                .findFirst()
                .map(match -> Charset.forName(match.getName()))
                .orElse(WINDOWS_1252);
    }
}
