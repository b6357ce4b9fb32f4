package io.tapline.pipeline;

import io.tapline.messages.Encoder;
import io.tapline.messages.OutputFormat;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Prints one record on each line, without the subtask numbers that Flink's own print sink adds. */
public record PrintOutput(OutputFormat format, boolean toStandardError) implements EncodedOutput, Serializable {
    @Override
    public String describe() {
        return toStandardError ? "standard error" : "standard output";
    }

    @Override
    public <T> void write(DataStream<T> records, OutputContent<T> content) {
        records.sinkTo(new LineSink<>(this, content)).name("print").uid("tapline-" + content.name() + "-print");
    }

    private record LineSink<T>(PrintOutput output, OutputContent<T> content) implements Sink<T> {
        @Override
        public SinkWriter<T> createWriter(WriterInitContext context) {
            return new Writer<>(output, content, output.format().newEncoder());
        }
    }

    private record Writer<T>(PrintOutput output, OutputContent<T> content, Encoder encoder) implements SinkWriter<T> {
        @Override
        public void write(T record, Context context) {
            byte[] text = content.encode(record, encoder);
            byte[] line = Arrays.copyOf(text, text.length + 1);
            line[text.length] = '\n';
            PrintStream stream = output.toStandardError() ? System.err : System.out;
            // Each line is written in one call, so that the lines of parallel subtasks do not mix.
            stream.write(line, 0, line.length);
            if (stream.checkError()) {
                throw new SuppressRestartsException(new IOException(output.describe() + " was closed"));
            }
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public void close() {}
    }
}
