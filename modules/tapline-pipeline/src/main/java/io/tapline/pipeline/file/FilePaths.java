package io.tapline.pipeline.file;

import io.tapline.text.Text;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/** Resolves and shows paths, on this machine or on any file system that Flink supports. */
public final class FilePaths {
    private static final Pattern URI = Pattern.compile("file:/|[a-z][a-z0-9+.-]+://");

    private FilePaths() {}

    /** Returns a URI unchanged, and resolves any other location against {@code base}. */
    public static Path resolve(java.nio.file.Path base, String location) {
        return URI.matcher(location).lookingAt()
                ? new Path(location)
                : new Path(base.resolve(location).normalize().toUri());
    }

    /** Converts the path to a local one, unless it is on another file system. */
    public static Optional<java.nio.file.Path> local(Path path) {
        return "file".equals(path.toUri().getScheme())
                ? Optional.of(java.nio.file.Path.of(path.getPath()))
                : Optional.empty();
    }

    /** Returns the path for a message to the user, without any credentials in its URI. */
    public static String show(Path path) {
        return Text.printable(
                local(path).map(Object::toString).orElse(path.toString().replaceFirst("//[^/]*@", "//")));
    }

    /** By Flink's and Hadoop's custom, names that start with a dot or an underscore are not data. */
    static boolean isVisible(Path path) {
        return !path.getName().startsWith(".") && !path.getName().startsWith("_");
    }
}
