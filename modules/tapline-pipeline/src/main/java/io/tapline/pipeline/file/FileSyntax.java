package io.tapline.pipeline.file;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingFile;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.MessageLines;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.RecordingReadings;
import io.tapline.recordings.Recordings;
import java.io.IOException;
import java.io.Serializable;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * How a file source reads its files: JSON as one message a line, CSV as a recording.
 *
 * @param kind the format of all files, or null to tell it from each file's name
 * @param sensor the name for a recording with no sensor column
 */
public record FileSyntax(@Nullable Kind kind, MessageFormat messages, RecordingOptions recordings, String sensor)
        implements Serializable {
    /** This sensor name stands for the name of each file. */
    private static final String FILE_NAME = "$file";

    private static final Pattern CSV_NAME = Pattern.compile("(?i)\\.([ct]sv|wav)(\\.gz)?$");
    private static final Pattern FLAG =
            Pattern.compile("(?<= )--(" + String.join("|", RecordingOptions.WORDS) + ")(?![-\\w])");

    Kind kindOf(Path file) {
        if (kind != null) {
            return kind;
        }
        return CSV_NAME.matcher(file.getName()).find() ? Kind.CSV : Kind.JSON;
    }

    ReadingFile open(Path file) throws IOException {
        if (kindOf(file) == Kind.JSON) {
            return openLines(file);
        }
        return new RecordingReadings(
                openRecording(file), sensor.equals(FILE_NAME) ? ReadingFile.stem(file.getName()) : sensor);
    }

    MessageLines openLines(Path file) throws IOException {
        return new MessageLines(FilePaths.show(file), file.getFileSystem().open(file), messages);
    }

    Recording openRecording(Path file) throws IOException {
        return Recordings.open(FilePaths.show(file), file.getFileSystem().open(file), recordings);
    }

    /**
     * Rewrites a recording reader's error, which names the flags of {@code tapline filter}, to name the job file's
     * keys.
     */
    static InvalidInputException withJobFileKeys(InvalidInputException advice) {
        return new InvalidInputException(
                FLAG.matcher(String.valueOf(advice.getMessage())).replaceAll(flag -> switch (flag.group(1)) {
                    case "time", "sensor" -> "source.fields.$1";
                    case "columns" -> "source.fields.values";
                    default -> "source.$1";
                }));
    }
}
