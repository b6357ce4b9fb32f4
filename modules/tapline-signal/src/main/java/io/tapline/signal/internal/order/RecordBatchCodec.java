package io.tapline.signal.internal.order;

import io.tapline.signal.Origin;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Stores records with their tags. */
public interface RecordBatchCodec<T> {
    RecordBatchCodec<Origin> WITH_ORIGINS = new RecordBatchCodec<>() {
        @Override
        public void write(DataOutput out, RecordBatch<Origin> records) throws IOException {
            RecordBatch.write(out, records);
        }

        @Override
        public RecordBatch<Origin> read(DataInput in) throws IOException {
            return RecordBatch.read(in);
        }
    };

    void write(DataOutput out, RecordBatch<T> records) throws IOException;

    RecordBatch<T> read(DataInput in) throws IOException;
}
