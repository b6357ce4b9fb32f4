package io.tapline.pipeline.file;

import io.tapline.pipeline.Cleanup;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.RecoverableFsDataOutputStream;
import org.apache.flink.core.fs.RecoverableWriter;
import org.apache.flink.core.fs.RecoverableWriter.CommitRecoverable;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/** Writes the records of one subtask into part files, of which one is open at a time. */
final class PartWriter<T> implements CommittingSinkWriter<T, CommitRecoverable> {
    private record Part<T>(RecoverableFsDataOutputStream file, BulkWriter<T> writer) {}

    private final PartFileSink<T> sink;
    private final RecoverableWriter files;
    private final long restoredFrom;
    private final int subtask;
    private final List<CommitRecoverable> finished = new ArrayList<>();

    /** Each folder numbers its own files, so that a second run from one savepoint meets the first's wherever both write. */
    private final Map<Path, Long> counts = new HashMap<>();

    private Path folder;
    private @Nullable Part<T> part;

    PartWriter(PartFileSink<T> sink, RecoverableWriter files, WriterInitContext context) {
        this.sink = sink;
        this.files = files;
        folder = sink.folder().path();
        restoredFrom = context.getRestoredCheckpointId().orElse(0);
        subtask = context.getTaskInfo().getIndexOfThisSubtask();
    }

    /** Finishes the open file. Further records go to this folder within the sink's. */
    void moveTo(String partition) throws IOException {
        finishPart();
        folder = new Path(sink.folder().path(), partition);
    }

    @Override
    public void write(T record, Context context) throws IOException {
        add(record);
    }

    void add(T record) throws IOException {
        if (part == null) {
            part = open();
        }
        part.writer().addElement(record);
    }

    @Override
    public void flush(boolean endOfInput) {}

    @Override
    public Collection<CommitRecoverable> prepareCommit() throws IOException {
        finishPart();
        List<CommitRecoverable> all = List.copyOf(finished);
        finished.clear();
        return all;
    }

    @Override
    public void close() {
        if (part != null) {
            Cleanup.closeAll(part.file());
        }
    }

    private Part<T> open() throws IOException {
        Path path = new Path(
                folder,
                String.format(
                        Locale.ROOT,
                        "part-%08d-%08d-%03d.%s",
                        restoredFrom,
                        counts.merge(folder, 1L, Long::sum) - 1,
                        subtask,
                        sink.extension()));
        if (path.getFileSystem().exists(path)) {
            throw new SuppressRestartsException(new IOException(FilePaths.show(path)
                    + " is the output of an earlier run; restore that run's last savepoint, or use another folder"));
        }
        RecoverableFsDataOutputStream file = files.open(path);
        return new Part<>(file, sink.format().create(file));
    }

    private void finishPart() throws IOException {
        if (part != null) {
            part.writer().finish();
            finished.add(part.file().closeForCommit().getRecoverable());
            part = null;
        }
    }
}
