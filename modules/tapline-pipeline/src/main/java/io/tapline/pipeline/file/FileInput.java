package io.tapline.pipeline.file;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.MessageOrReject;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingDescription;
import io.tapline.text.Text;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.enumerate.FileEnumerator;
import org.apache.flink.connector.file.src.enumerate.NonSplittingRecursiveEnumerator;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * A job's input from one file, or from a folder's files in the order of their names.
 *
 * @param description the first file's columns and clock, or null if that file is no recording or could not be read when
 *     the job was submitted
 */
public record FileInput(
        Path path, FileSyntax syntax, @Nullable RecordingDescription description) implements Input {
    static final String NO_MESSAGES =
            "only files of JSON lines hold whole messages; for a recording, 'tapline filter' keeps all columns";

    /** Infers the first file's columns and clock. Returns null if that file is no recording. */
    public static @Nullable RecordingDescription describeFirstFile(Path path, FileSyntax syntax) throws IOException {
        Optional<Path> first = firstFile(path).filter(file -> syntax.kindOf(file) == Kind.CSV);
        if (first.isEmpty()) {
            return null;
        }
        try (Recording recording = syntax.openRecording(first.get())) {
            return recording.description();
        } catch (InvalidInputException e) {
            throw FileSyntax.withJobFileKeys(e);
        }
    }

    @Override
    public String name() {
        return path.getName();
    }

    @Override
    public String describe() {
        return FilePaths.show(path);
    }

    @Override
    public List<String> notes() {
        return description == null ? List.of() : description.notes();
    }

    @Override
    public MessageFormat format() {
        return MessageFormat.of(syntax.kindOf(path), syntax.messages().timeUnit());
    }

    @Override
    public TimeUnit stampUnit() {
        return description == null ? syntax.messages().timeUnit() : description.resolution();
    }

    @Override
    public boolean isBounded() {
        return true;
    }

    @Override
    public void check(Consumer<String> warn) throws IOException {
        try {
            if (firstFile(path).isEmpty()) {
                warn.accept("there is nothing to read in " + describe());
            }
        } catch (FileNotFoundException e) {
            throw new InvalidInputException("source.path: there is no readable file or folder " + describe(), e);
        }
    }

    @Override
    public DataStream<ReadingOrReject> read(StreamExecutionEnvironment env) {
        return read(env, new FileBulkFormat<>(syntax, FileRecords.Readings::open, TaplineTypes.READING_OR_REJECT));
    }

    @Override
    public void checkWhole() {
        if (description != null || syntax.kindOf(path) != Kind.JSON) {
            throw new InvalidInputException(NO_MESSAGES);
        }
        syntax.messages().checkWhole();
    }

    @Override
    public DataStream<MessageOrReject> readMessages(StreamExecutionEnvironment env) {
        return read(
                env,
                new FileBulkFormat<>(syntax, FileRecords.Messages::open, TypeInformation.of(MessageOrReject.class)));
    }

    private <T> DataStream<T> read(StreamExecutionEnvironment env, FileBulkFormat<T> batches) {
        Path root = path;
        FileSource<T> source = FileSource.forBulkFileFormat(batches, root)
                .setFileEnumerator(() -> enumerator(root))
                .setSplitAssigner(NameOrderAssigner::new)
                .build();
        // There is one reader, whatever the job's parallelism, since a sensor's samples may continue in the next file.
        return env.fromSource(source, WatermarkStrategy.noWatermarks(), Text.printable(name()))
                .setParallelism(1)
                .setMaxParallelism(1)
                .uid("tapline-source-file-" + name());
    }

    private static Optional<Path> firstFile(Path root) throws IOException {
        return new NameOrderAssigner(enumerator(root).enumerateSplits(new Path[] {root}, 1))
                .remainingSplits().stream()
                        .filter(file -> file.length() > 0)
                        .findFirst()
                        .map(FileSourceSplit::path);
    }

    private static FileEnumerator enumerator(Path root) {
        return new NonSplittingRecursiveEnumerator(
                entry -> FilePaths.isVisible(entry) || entry.getPath().equals(root.getPath()));
    }
}
