package io.tapline.formats.lines;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.tika.metadata.Metadata;
import org.apache.tika.mime.MediaType;
import org.apache.tika.mime.MimeTypes;
import org.jspecify.annotations.Nullable;

/** Opens a file as lines of text. The file may be compressed with gzip. */
public final class TextInput {
    private static final int BUFFER = 1 << 16;

    /** Finds a control character in a file's first lines. NUL is left out, since loggers pad text files with it. */
    private static final Pattern BINARY = Pattern.compile("(?s).{0,255}?[\\x01-\\x08\\x0e-\\x1f]");

    private TextInput() {}

    /** The file's content, buffered, and decompressed if it is gzip. */
    public static InputStream unpacked(InputStream raw) throws IOException {
        InputStream in = raw instanceof BufferedInputStream ? raw : new BufferedInputStream(raw, BUFFER);
        byte[] start = peek(in, 2);
        return start.length == 2 && ((start[0] & 0xff) | (start[1] & 0xff) << 8) == GZIPInputStream.GZIP_MAGIC
                ? new BufferedInputStream(new GZIPInputStream(new AlwaysAvailable(in), BUFFER), BUFFER)
                : in;
    }

    /** Reads in the given {@code encoding}, or if that is null, in the one that the file's start shows. */
    public static LineReader lines(InputStream raw, @Nullable String encoding) throws IOException {
        InputStream in = unpacked(raw);
        byte[] start = peek(in, TextEncoding.SAMPLE_BYTES);
        Charset charset = encoding == null ? TextEncoding.detect(start) : Charset.forName(encoding);
        // Tika knows a type by a few bytes, with which a CSV header may start too, so it is asked only about binary
        // data.
        if (BINARY.matcher(new String(start, TextEncoding.WINDOWS_1252)).lookingAt()) {
            refuseKnownType(start);
        }
        CharsetDecoder decoder = charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(String.valueOf(LineReader.UNDECODABLE));
        return new LineReader(
                new InputStreamReader(in, decoder), encoding == null && charset.equals(TextEncoding.WINDOWS_1252));
    }

    /**
     * Adds the file's name to a failure. Returns the exception to throw if the content is at fault.
     *
     * @throws IOException if the file itself could not be read
     */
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

    private static void refuseKnownType(byte[] start) throws IOException {
        MediaType type = MimeTypes.getDefaultMimeTypes().detect(new ByteArrayInputStream(start), new Metadata());
        if (!type.equals(MediaType.OCTET_STREAM) && !type.getType().equals("text")) {
            throw new InvalidInputException("this is not text, but " + type
                    + "; unpack an archive, save a workbook or a table as CSV, or read WAV with format csv");
        }
    }

    private static byte[] peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] start = in.readNBytes(count);
        in.reset();
        return start;
    }

    /**
     * Always claims that more may come. {@link GZIPInputStream} takes "nothing available" for the end, and would drop
     * the later members of a file that arrives through a slow pipe.
     */
    private static final class AlwaysAvailable extends FilterInputStream {
        AlwaysAvailable(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
