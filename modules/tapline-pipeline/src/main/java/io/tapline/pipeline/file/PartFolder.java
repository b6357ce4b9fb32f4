package io.tapline.pipeline.file;

import io.tapline.design.InvalidInputException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of part files in any format, which are written exactly once.
 *
 * @param partitioning null if all files are directly in the folder
 */
public record PartFolder(Path path, @Nullable Partitioning partitioning) implements Serializable {
    private static final Pattern UNFINISHED = Pattern.compile("\\.part-[-\\d]+\\.\\w+\\.inprogress\\..*");

    public String describe() {
        return "folder " + FilePaths.show(path)
                + (partitioning == null ? "" : ", by " + partitioning.name().toLowerCase(Locale.ROOT));
    }

    /** Creates the folder. For a job that starts afresh, it must be empty. */
    public void check(boolean afresh) throws IOException {
        FileSystem files = path.getFileSystem();
        String folder = "folder " + FilePaths.show(path);
        if (!files.exists(path) && !files.mkdirs(path)) {
            throw new InvalidInputException("cannot create the " + folder);
        }
        if (!files.getFileStatus(path).isDir()) {
            throw new InvalidInputException(FilePaths.show(path) + " is a file, but output goes to a folder");
        }
        if (afresh && files(path).stream().anyMatch(FilePaths::isVisible)) {
            throw new InvalidInputException(
                    "the " + folder
                            + " is not empty, and this job starts afresh; move or delete what is there, or choose another path");
        }
    }

    /** With a partitioning, the records must be readings. */
    public <T> void write(DataStream<T> records, String name, String extension, BulkWriter.Factory<T> format) {
        records.sinkTo(new PartFileSink<>(this, extension, format))
                .name(path.getName())
                .uid("tapline-" + name + "-file");
    }

    /** Removes the unfinished files of killed runs. */
    public void tidy() throws IOException {
        for (Path file : files(path)) {
            if (UNFINISHED.matcher(file.getName()).matches()) {
                file.getFileSystem().delete(file, false);
            }
        }
    }

    /** Lists the folder's entries, with each folder of a partition replaced by its own. */
    private static List<Path> files(Path folder) throws IOException {
        FileStatus[] entries = folder.getFileSystem().listStatus(folder);
        if (entries == null) {
            throw new InvalidInputException("cannot read the folder " + FilePaths.show(folder));
        }
        List<Path> files = new ArrayList<>();
        for (FileStatus entry : entries) {
            boolean isPartition = entry.isDir() && entry.getPath().getName().matches("(day|hour)=.*");
            files.addAll(isPartition ? files(entry.getPath()) : List.of(entry.getPath()));
        }
        return files;
    }
}
