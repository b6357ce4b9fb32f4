package io.tapline.pipeline.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.fs.RecoverableWriter;
import org.apache.flink.core.fs.RecoverableWriter.CommitRecoverable;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes one file for each checkpoint and subtask. A file's name holds the id of the checkpoint that the job was
 * restored from, a counter, and the subtask. Reading the files in name order therefore gives each sensor's samples in
 * order, even across restarts and rescaling. The random names of Flink's FileSink would not. That sink also keeps a file open for
 * each partition until the next checkpoint, so its memory grows with the days that a backlog spans.
 */
record PartFileSink<T>(PartFolder folder, String extension, BulkWriter.Factory<T> format)
        implements Sink<T>, SupportsCommitter<CommitRecoverable> {

    @Override
    public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
        PartWriter<T> parts = new PartWriter<>(this, files(), context);
        Partitioning partitioning = folder.partitioning();
        return partitioning == null ? parts : new PartitionedWriter<>(parts, partitioning);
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
        return folder.path().getFileSystem().createRecoverableWriter();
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
