package io.tapline.formats.lines;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Tells compression and encoding from a file's first bytes. */
public final class TextInput {
    private static final int BUFFER = 1 << 16;
    private static final int PEEK = 256;
    private static final Map<String, String> NOT_TEXT = Map.of(
            "504b0304", "a zip archive or a workbook; unpack it, or save it as CSV",
            "d0cf11e0", "an Excel workbook; save it as CSV",
            "fd377a58", "compressed with xz; unpack it into a pipe, and read from -",
            "28b52ffd", "compressed with zstd; unpack it into a pipe, and read from -",
            "425a6839", "compressed with bzip2; unpack it into a pipe, and read from -",
            "52494646", "a WAV or other RIFF file; a job reads WAV with format csv",
            "50415231", "a Parquet file; convert it to CSV");

    private TextInput() {}

    /** The file's content, buffered, whether it is gzip or not. */
    public static InputStream unpacked(InputStream raw) throws IOException {
        InputStream in = raw instanceof BufferedInputStream ? raw : new BufferedInputStream(raw, BUFFER);
        return magic(peek(in)).startsWith("1f8b")
                ? new BufferedInputStream(new GZIPInputStream(new Unmeasured(in), BUFFER), BUFFER)
                : in;
    }

    public static LineReader lines(InputStream raw, @Nullable String encoding) throws IOException {
        InputStream in = unpacked(raw);
        byte[] start = peek(in);
        String other = NOT_TEXT.get(magic(start));
        // A header can start with PAR1 or RIFF too.
        if (other != null && IntStream.range(0, start.length).anyMatch(i -> isControl(start[i]))) {
            throw new InvalidInputException("this is not text, but " + other);
        }
        return new LineReader(in, encoding == null ? wideCharset(start) : Charset.forName(encoding));
    }

    /** Names the file in a failure. It is the user's input that is at fault, unless the disk is: that is thrown. */
    public static InvalidInputException explain(String name, Exception failure) throws IOException {
        String subject = Text.printable(name) + ": ";
        if (failure instanceof EOFException || failure instanceof ZipException) {
            return new InvalidInputException(subject + "the gzip data is damaged or cut short", failure);
        }
        if (failure instanceof IOException) {
            throw new IOException(subject + failure.getMessage(), failure);
        }
        return new InvalidInputException(subject + failure.getMessage(), failure);
    }

    /** UTF-16 or UTF-32, by the byte-order mark or by where ASCII has its zero bytes; null for all others. */
    private static @Nullable Charset wideCharset(byte[] start) {
        String magic = magic(start);
        if (magic.equals("fffe0000") || magic.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (magic.startsWith("fffe") || magic.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > start.length / 3) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    private static boolean isControl(byte character) {
        return character >= 0 && character < ' ' && "\t\n\r".indexOf(character) < 0;
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(PEEK);
        byte[] start = in.readNBytes(PEEK);
        in.reset();
        return start;
    }

    private static String magic(byte[] start) {
        return HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    }

    /**
     * Always claims that more may come. {@link GZIPInputStream} takes "nothing available" for the end, and would drop
     * the later members of a file that arrives through a slow pipe.
     */
    private static final class Unmeasured extends FilterInputStream {
        Unmeasured(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
