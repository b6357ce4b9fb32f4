package io.tapline.benchmarks.trials;

import io.tapline.signal.SampleBlock;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/** Counts the samples that reach it, for the process that runs the job. */
final class CountingSink<T> implements Sink<T> {
    static final LongAdder SAMPLES = new LongAdder();

    private static final long serialVersionUID = 1L;

    /** The samples a second that arrive in the coming time. */
    static double rate(LocalJob job, long millis) throws InterruptedException, ExecutionException {
        long start = System.nanoTime();
        long before = SAMPLES.sum();
        job.sleep(millis);
        return (SAMPLES.sum() - before) * 1e9 / (System.nanoTime() - start);
    }

    @Override
    public SinkWriter<T> createWriter(WriterInitContext context) {
        return new SinkWriter<>() {
            @Override
            public void write(T reading, Context context) {
                SAMPLES.add(reading instanceof SampleBlock block ? block.values().length : 1);
            }

            @Override
            public void flush(boolean atEnd) {}

            @Override
            public void close() {}
        };
    }
}
