package io.tapline.messages;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.ReadingReceiver;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.formats.lines.TextInput;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file with one message on each line that is not blank, gzipped or not, in any encoding. Nothing is inferred. */
public final class MessageLines implements ReadingFile {
    private final String name;
    private final LineReader lines;
    private final Decoder decoder;
    private long lineNumber;

    public MessageLines(String name, InputStream in, MessageFormat format) throws IOException {
        this.name = name;
        decoder = format.newDecoder();
        try {
            lines = TextInput.lines(in, null);
        } catch (IOException | InvalidInputException e) {
            in.close();
            throw TextInput.explain(name, e);
        }
    }

    @Override
    public boolean next(ReadingReceiver receiver) throws IOException {
        return next(message -> decoder.decode(message, null, -1, origin(), receiver), receiver::reject);
    }

    /** Hands over the next message in UTF-8, and leaves decoding to the caller; false at the end. */
    public boolean next(Consumer<byte[]> messages, Consumer<Reject> rejects) throws IOException {
        Line line = nextLine();
        if (line == null) {
            return false;
        }
        lineNumber = line.number();
        if (line.tooLong()) {
            rejects.accept(Reject.malformed(RecordLimits.tooLarge().detail(), origin(), line.text()));
        } else if (lines.lastUndecodableLine() == lineNumber) {
            String detail = "the line is not in the encoding that the file starts in; save the file as UTF-8";
            rejects.accept(Reject.malformed(detail, origin(), line.text()));
        } else {
            messages.accept(line.text().trim().getBytes(StandardCharsets.UTF_8));
        }
        return true;
    }

    @Override
    public Origin origin() {
        return Origin.line(name, lineNumber);
    }

    @Override
    public boolean skip(long records) throws IOException {
        long skipped = 0;
        while (skipped < records && nextLine() != null) {
            skipped++;
        }
        return skipped == records;
    }

    @Override
    public void close() throws IOException {
        decoder.finish();
        lines.close();
    }

    private @Nullable Line nextLine() throws IOException {
        try {
            Line line = lines.next();
            while (line != null && line.isBlank()) {
                line = lines.next();
            }
            return line;
        } catch (IOException e) {
            throw TextInput.explain(name, e);
        }
    }
}
