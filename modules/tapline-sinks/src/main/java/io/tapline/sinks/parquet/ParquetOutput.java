package io.tapline.sinks.parquet;

import io.tapline.pipeline.Output;
import io.tapline.pipeline.file.PartFolder;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.formats.parquet.ParquetWriterFactory;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Writes samples as the rows of Parquet files, exactly once. */
public record ParquetOutput(PartFolder folder) implements Output {
    @Override
    public String describe() {
        return "Parquet in the " + folder.describe();
    }

    @Override
    public void check(boolean afresh, Consumer<String> warn) throws IOException {
        folder.check(afresh);
    }

    @Override
    public boolean commitsAtCheckpoints() {
        return true;
    }

    @Override
    public <T extends Reading> Optional<DataStream<Reject>> writeResults(DataStream<T> results, String name) {
        folder.write(results, name, "parquet", new ParquetWriterFactory<T>(SampleRows::newWriter));
        return Optional.empty();
    }

    @Override
    public void tidy() throws IOException {
        folder.tidy();
    }
}
