package io.tapline.pipeline.file;

import io.tapline.messages.Encoder;
import io.tapline.messages.OutputFormat;
import io.tapline.messages.OutputFormat.Syntax;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.OutputContent;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Writes a folder of text files, with one record on each line. */
public record FolderOutput(PartFolder folder, OutputFormat format) implements EncodedOutput {
    @Override
    public String describe() {
        return folder.describe();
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
    public <T> void write(DataStream<T> records, OutputContent<T> content) {
        String extension =
                switch (format.syntax()) {
                    case CSV, TABLE -> "csv";
                    case INFLUX -> "lp";
                    case JSON, AVRO -> "jsonl";
                };
        folder.write(records, content.name(), extension, new Lines<>(format, content));
    }

    @Override
    public void tidy() throws IOException {
        folder.tidy();
    }

    private record Lines<T>(OutputFormat format, OutputContent<T> content) implements BulkWriter.Factory<T> {
        @Override
        public BulkWriter<T> create(FSDataOutputStream file) throws IOException {
            OutputStream out = new BufferedOutputStream(file, 1 << 16);
            if (format.syntax() == Syntax.TABLE) {
                out.write("sensor,time,value,flags\n".getBytes(StandardCharsets.UTF_8));
            }
            return new LineWriter<>(out, format.newEncoder(), content);
        }
    }

    private record LineWriter<T>(OutputStream out, Encoder encoder, OutputContent<T> content) implements BulkWriter<T> {
        @Override
        public void addElement(T record) throws IOException {
            out.write(content.encode(record, encoder));
            out.write('\n');
        }

        @Override
        public void flush() throws IOException {
            out.flush();
        }

        @Override
        public void finish() throws IOException {
            out.flush();
        }
    }
}
