package io.tapline.pipeline.file;

import io.tapline.messages.Encoder;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Cleanup;
import io.tapline.pipeline.OutputContent;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.RecoverableFsDataOutputStream;
import org.apache.flink.core.fs.RecoverableWriter;
import org.apache.flink.core.fs.RecoverableWriter.CommitRecoverable;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/**
 * Writes one file for each checkpoint and subtask. A file's name holds the id of the checkpoint that the job was
 * restored from, a counter, and the subtask. Reading the files in name order therefore gives each sensor's samples in
 * order, even across restarts and rescaling. The random names of Flink's FileSink would not.
 */
record PartFileSink<T>(Path folder, MessageFormat format, boolean header, OutputContent<T> content)
        implements Sink<T>, SupportsCommitter<CommitRecoverable> {
    private static final String HEADER = "sensor,time,value,flags\n";

    @Override
    public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
        return new Writer<>(this, context);
    }

    @Override
    public Committer<CommitRecoverable> createCommitter(CommitterInitContext context) throws IOException {
        return new PartCommitter(files());
    }

    @Override
    public SimpleVersionedSerializer<CommitRecoverable> getCommittableSerializer() {
        try {
            return files().getCommitRecoverableSerializer();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private RecoverableWriter files() throws IOException {
        return folder.getFileSystem().createRecoverableWriter();
    }

    private record Part(RecoverableFsDataOutputStream file, OutputStream buffered) {}

    private static final class Writer<T> implements CommittingSinkWriter<T, CommitRecoverable> {
        private final PartFileSink<T> sink;
        private final RecoverableWriter files;
        private final Encoder encoder;
        private final long restoredFrom;
        private final int subtask;
        private long count;
        private @Nullable Part part;

        Writer(PartFileSink<T> sink, WriterInitContext context) throws IOException {
            this.sink = sink;
            files = sink.files();
            encoder = sink.header()
                    ? sink.format().newTableEncoder()
                    : sink.format().newEncoder();
            restoredFrom = context.getRestoredCheckpointId().orElse(0);
            subtask = context.getTaskInfo().getIndexOfThisSubtask();
        }

        @Override
        public void write(T record, Context context) throws IOException {
            if (part == null) {
                part = open();
                if (sink.header()) {
                    part.buffered().write(HEADER.getBytes(StandardCharsets.UTF_8));
                }
            }
            part.buffered().write(sink.content().encode(record, encoder));
            part.buffered().write('\n');
        }

        private Part open() throws IOException {
            String name = String.format(Locale.ROOT, "part-%08d-%08d-%03d.", restoredFrom, count++, subtask);
            Path path =
                    new Path(sink.folder(), name + (sink.format().kind() == MessageFormat.Kind.CSV ? "csv" : "jsonl"));
            if (path.getFileSystem().exists(path)) {
                throw new SuppressRestartsException(
                        new IOException(
                                FilePaths.show(path)
                                        + " is the output of an earlier run; restore that run's last savepoint, or use another folder"));
            }
            RecoverableFsDataOutputStream file = files.open(path);
            return new Part(file, new BufferedOutputStream(file, 1 << 16));
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public Collection<CommitRecoverable> prepareCommit() throws IOException {
            if (part == null) {
                return List.of();
            }
            part.buffered().flush();
            CommitRecoverable finished = part.file().closeForCommit().getRecoverable();
            part = null;
            return List.of(finished);
        }

        @Override
        public void close() {
            if (part != null) {
                Cleanup.closeAll(part.file());
            }
        }
    }

    private record PartCommitter(RecoverableWriter files) implements Committer<CommitRecoverable> {
        @Override
        public void commit(Collection<CommitRequest<CommitRecoverable>> requests) throws IOException {
            for (CommitRequest<CommitRecoverable> request : requests) {
                files.recoverForCommit(request.getCommittable()).commitAfterRecovery();
            }
        }

        @Override
        public void close() {}
    }
}
