package io.tapline.recordings;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.lines.TextInput;
import io.tapline.recordings.rows.TextRecording;
import io.tapline.recordings.wav.WavRecording;
import java.io.IOException;
import java.io.InputStream;

/** Opens a file as the kind of {@link Recording} that its first bytes show: WAV or text. */
public final class Recordings {
    private Recordings() {}

    /** Reads the start of {@code in}, which is closed with the recording. Errors and rejects call it {@code name}. */
    public static Recording open(String name, InputStream in, RecordingOptions options) throws IOException {
        try {
            InputStream bytes = TextInput.unpacked(in);
            return WavRecording.suits(bytes)
                    ? new WavRecording(name, bytes, options)
                    : new TextRecording(name, TextInput.lines(bytes, options.encoding()), options);
        } catch (IOException | InvalidInputException e) {
            in.close();
            throw TextInput.explain(name, e);
        }
    }
}
