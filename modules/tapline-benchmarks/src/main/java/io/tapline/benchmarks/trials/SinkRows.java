package io.tapline.benchmarks.trials;

import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.OutputFormat;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.pipeline.file.FolderOutput;
import io.tapline.pipeline.file.PartFolder;
import io.tapline.signal.Sample;
import io.tapline.sinks.parquet.ParquetOutput;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The samples that a sink is measured on: 100 sensors at 1 kHz that take turns with 100 samples each, as a filter emits them. */
final class SinkRows {
    private static final int SENSORS = 100;
    private static final int RUN = 100;
    private static final long START_NANOS = 1_700_000_000_000_000_000L;
    private static final String[] NAMES =
            IntStream.range(0, SENSORS).mapToObj(i -> "sensor-" + i).toArray(String[]::new);

    /** More values than a page holds, so that compression finds no repeats. */
    private static final double[] VALUES = ArrayTrials.noise(1 << 20);

    /** When the running job made its first sample. The job runs in this process. */
    private static final AtomicLong STARTED = new AtomicLong();

    private SinkRows() {}

    static Sample at(long index) {
        if (index == 0) {
            STARTED.set(System.nanoTime());
        }
        long turn = index / RUN;
        return new Sample(
                NAMES[(int) (turn % SENSORS)],
                START_NANOS + (turn / SENSORS * RUN + index % RUN) * 1_000_000,
                VALUES[(int) (index % VALUES.length)]);
    }

    /** Runs a job that gives this many samples to a sink, and returns the samples a second from the first until all are committed. */
    static double rate(int count, BiConsumer<DataStream<Sample>, LocalJob> sink) throws Exception {
        try (LocalJob job = new LocalJob("heap", 1)) {
            job.environment.getConfig().enableObjectReuse();
            sink.accept(job.environment.fromSequence(0, count - 1).map(SinkRows::at, TaplineTypes.SAMPLE), job);
            job.start();
            job.awaitEnd();
            return count * 1e9 / (System.nanoTime() - STARTED.get());
        }
    }

    /** A trial of the file sink, in Parquet or in CSV. */
    static Trial toFiles(boolean isParquet) throws Exception {
        Trial trial = () -> rate(10_000_000, (samples, job) -> {
            PartFolder folder = new PartFolder(FilePaths.resolve(job.folder(), "out"), null);
            Output output = isParquet
                    ? new ParquetOutput(folder)
                    : new FolderOutput(folder, OutputFormat.of(OutputFormat.Syntax.CSV, TimeUnit.MILLISECONDS));
            output.writeResults(samples, Destination.DEFAULT_NAME);
        });
        trial.run();
        return trial;
    }
}
