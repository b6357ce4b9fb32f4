package io.tapline.recordings;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * A recording, read once from start to end in constant memory. Its description is inferred from the first lines.
 *
 * <pre>{@code
 * try (Recording recording = Recordings.open("ecg.csv", Files.newInputStream(path), RecordingOptions.INFERRED)) {
 *     recording.description().notes().forEach(System.err::println);
 *     while (recording.next(row -> ..., reject -> ...)) {}
 *     recording.account().warnings().forEach(System.err::println);
 * }
 * }</pre>
 *
 * A line that cannot be read is a reject. A file that is ambiguous or damaged, or whose rows contradict the
 * description, throws {@link InvalidInputException}.
 */
public interface Recording extends Closeable {
    /**
     * What has been read so far.
     *
     * @param leadingLines the lines above the data
     * @param rows the rows of data, whether readable or not
     * @param skippedLines the comments, repeated headers and rows of empty cells among them
     * @param warnings what the rows showed that the user should know
     */
    record Account(long leadingLines, long rows, long skippedLines, List<String> warnings) {}

    /** The name given to {@code Recordings.open}. */
    String name();

    RecordingDescription description();

    /** Passes on the next row, or its rejects if it cannot be used. Returns false at the end of the file. */
    boolean next(Consumer<Row> rows, Consumer<Reject> rejects) throws IOException;

    /**
     * Formats a time as the file's time column would. It is for times that no row has, such as the points of a grid.
     */
    String spell(long timeNanos);

    Account account();
}
