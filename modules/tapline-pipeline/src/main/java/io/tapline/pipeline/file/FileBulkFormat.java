package io.tapline.pipeline.file;

import io.tapline.design.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.reader.BulkFormat;
import org.apache.flink.connector.file.src.util.CheckpointedPosition;
import org.apache.flink.connector.file.src.util.IteratorResultIterator;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/**
 * Reads files in batches for Flink's file source. One record of a file, such as a CSV row, can yield several items. So
 * a checkpointed position is the number of records before the batch, and the number of items emitted since.
 */
record FileBulkFormat<T>(FileSyntax syntax, FileRecords.Opener<T> opener, TypeInformation<T> type)
        implements BulkFormat<T, FileSourceSplit> {
    private static final int BATCH_BYTES = 1 << 19;
    private static final int BYTES_PER_OBJECT = 128;

    @Override
    public Reader<T> createReader(Configuration config, FileSourceSplit split) {
        return new BatchReader(split, new CheckpointedPosition(0, 0));
    }

    @Override
    public Reader<T> restoreReader(Configuration config, FileSourceSplit split) {
        return new BatchReader(split, split.getReaderPosition().orElseThrow());
    }

    @Override
    public boolean isSplittable() {
        return false;
    }

    @Override
    public TypeInformation<T> getProducedType() {
        return type;
    }

    private final class BatchReader implements Reader<T> {
        private final FileSourceSplit split;
        private final String name;
        private @Nullable FileRecords<T> file;
        private long records;
        private int alreadyEmitted;
        private List<T> batch = new ArrayList<>();
        private long bytes;

        BatchReader(FileSourceSplit split, CheckpointedPosition position) {
            this.split = split;
            name = FilePaths.show(split.path());
            records = position.getOffset();
            alreadyEmitted = Math.toIntExact(position.getRecordsAfterOffset());
        }

        @Override
        public @Nullable RecordIterator<T> readBatch() throws IOException {
            try {
                return split.length() == 0 ? null : nextBatch();
            } catch (InvalidInputException e) {
                // A restart would only meet the same error in the file.
                throw new SuppressRestartsException(FileSyntax.withJobFileKeys(e));
            }
        }

        private @Nullable RecordIterator<T> nextBatch() throws IOException {
            if (file == null) {
                file = opener.open(syntax, split.path());
                file.file().skip(records);
            }
            long first = records;
            batch = new ArrayList<>();
            bytes = 0;
            while ((bytes < BATCH_BYTES || batch.size() <= alreadyEmitted) && file.next(this::add)) {
                records++;
            }
            int skip = alreadyEmitted;
            alreadyEmitted = 0;
            if (batch.size() < skip) {
                throw new InvalidInputException(name + " is shorter than it was at the checkpoint");
            }
            return batch.size() == skip ? null : new IteratorResultIterator<>(batch.listIterator(skip), first, skip);
        }

        private void add(T item, long contentBytes) {
            bytes += BYTES_PER_OBJECT + contentBytes;
            batch.add(item);
        }

        @Override
        public void close() throws IOException {
            if (file != null) {
                file.close();
            }
        }
    }
}
