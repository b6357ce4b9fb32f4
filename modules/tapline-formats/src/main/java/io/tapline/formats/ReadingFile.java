package io.tapline.formats;

import io.tapline.signal.Origin;
import java.io.Closeable;
import java.io.IOException;

/**
 * A file as readings, for {@code replay} and the job's file source. To resume, count the calls of {@link #next} that
 * returned true, open the file again and {@link #skip} that many.
 *
 * <pre>{@code
 * try (ReadingFile file = new MessageLines("in.jsonl", Files.newInputStream(path), format)) {
 *     file.skip(restored);
 *     while (file.next(receiver)) {
 *         consumed++;
 *     }
 * }
 * }</pre>
 */
public interface ReadingFile extends Closeable {
    /** A file's name without folders and extensions, as a name for its sensor. */
    static String stem(String path) {
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        return name.replaceFirst("(?<=.)(\\.\\p{Alpha}\\w{0,5})?(\\.gz)?$", "");
    }

    /** Passes the next record's readings and rejects to the receiver. Returns false at the end of the file. */
    boolean next(ReadingReceiver receiver) throws IOException;

    /** The file and line of the record that {@link #next} is reading. */
    Origin origin();

    /** Passes over records; false if the file has fewer. */
    boolean skip(long records) throws IOException;
}
