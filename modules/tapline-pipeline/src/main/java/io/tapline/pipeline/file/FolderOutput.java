package io.tapline.pipeline.file;

import io.tapline.design.InvalidInputException;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.OutputContent;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Writes a folder of part files, exactly once. With {@code header}, each CSV file starts with the columns' names. */
public record FolderOutput(Path folder, MessageFormat format, boolean header) implements Output {
    @Override
    public String describe() {
        return "folder " + FilePaths.show(folder);
    }

    @Override
    public void check(boolean afresh, Consumer<String> warn) throws IOException {
        FileSystem files = folder.getFileSystem();
        if (!files.exists(folder) && !files.mkdirs(folder)) {
            throw new InvalidInputException("cannot create the " + describe());
        }
        if (!files.getFileStatus(folder).isDir()) {
            throw new InvalidInputException(FilePaths.show(folder) + " is a file, but output goes to a folder");
        }
        if (afresh && entries().stream().anyMatch(FilePaths::isVisible)) {
            throw new InvalidInputException("the " + describe() + " is not empty, and this job starts afresh;"
                    + " move or delete what is there, or choose another path");
        }
    }

    @Override
    public <T> void write(DataStream<T> records, OutputContent<T> content) {
        records.sinkTo(new PartFileSink<>(folder, format, header, content))
                .name(folder.getName())
                .uid("tapline-" + content.role() + "-file");
    }

    @Override
    public void tidy() throws IOException {
        for (Path entry : entries()) {
            if (entry.getName().matches("\\.part-[-\\d]+\\.\\w+\\.inprogress\\..*")) {
                entry.getFileSystem().delete(entry, false);
            }
        }
    }

    private List<Path> entries() throws IOException {
        FileStatus[] entries = folder.getFileSystem().listStatus(folder);
        if (entries == null) {
            throw new InvalidInputException("cannot read the " + describe());
        }
        return Arrays.stream(entries).map(FileStatus::getPath).toList();
    }
}
