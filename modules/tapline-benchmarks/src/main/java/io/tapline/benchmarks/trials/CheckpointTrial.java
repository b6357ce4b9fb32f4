package io.tapline.benchmarks.trials;

import io.tapline.design.FirFilter;
import io.tapline.flink.Tapline;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The speed of a fleet that is too large for the cache, on RocksDB, and what its incremental checkpoints cost. */
final class CheckpointTrial implements Trial {
    private static final long MEASURED_MILLIS = 40_000;
    private static final Map<String, String> SETTINGS = Map.of(
            "execution.checkpointing.incremental",
            "true",
            "state.backend.rocksdb.use-bloom-filter",
            "true",
            "taskmanager.memory.managed.size",
            "1gb",
            "metrics.reporter.gauges.factory.class",
            GaugeReporter.class.getName());

    private final boolean obvious;
    private final int taps;
    private final FleetSource fleet;
    private String remark = "";

    /** Measures the {@link ObviousFilter}, or else Tapline. */
    CheckpointTrial(boolean obvious, int taps, int sensors) {
        this.obvious = obvious;
        this.taps = taps;
        this.fleet = FleetSource.of(sensors, 1);
    }

    @Override
    public double run() throws Exception {
        try (LocalJob job = new LocalJob("rocksdb", 1, SETTINGS)) {
            DataStream<Reading> input =
                    job.environment.fromSequence(0, Long.MAX_VALUE).map(new Primed(fleet, taps));
            output(input).sinkTo(new CountingSink<>());
            CountingSink.SAMPLES.reset();
            job.start();
            // Both sides warm up with each sensor's history and one sample. Tapline emits half of that history too.
            long warmUpOutputs = (obvious ? 2L : taps / 2 + 2L) * fleet.sensors();
            while (CountingSink.SAMPLES.sum() < warmUpOutputs) {
                job.sleep(50);
            }
            double rate = CountingSink.rate(job, MEASURED_MILLIS);
            remark = String.format(
                    Locale.ROOT,
                    "%s last checkpoint: %.0f MB, of which %.0f MB new, in %.1f s",
                    obvious ? "the baseline's" : "the",
                    GaugeReporter.read("lastCheckpointFullSize") / 1e6,
                    GaugeReporter.read("lastCheckpointSize") / 1e6,
                    GaugeReporter.read("lastCheckpointDuration") / 1e3);
            return rate;
        }
    }

    private DataStream<Sample> output(DataStream<Reading> input) {
        FirFilter filter = ArrayTrials.filter(fleet.rateHz(), taps);
        return obvious
                ? input.map(CheckpointTrial::asSample)
                        .keyBy(Sample::sensor)
                        .process(new ObviousFilter(filter.taps(), true))
                : Tapline.filter(input, filter).samples();
    }

    /** The obvious filter takes no blocks, and primes itself. As samples, its input is also spared Kryo in the shuffle. */
    private static Sample asSample(Reading reading) {
        return reading instanceof Sample sample ? sample : new Sample(reading.sensor(), reading.timeNanos(), 0);
    }

    @Override
    public String remark() {
        return remark;
    }

    /** Each sensor's history in one block, and then single samples. The values do not compress. */
    private record Primed(FleetSource fleet, int history) implements MapFunction<Long, Reading> {
        @Override
        public Reading map(Long tick) {
            String sensor = "sensor-" + tick % fleet.sensors();
            long round = tick / fleet.sensors();
            Random random = ThreadLocalRandom.current();
            return round == 0
                    ? new SampleBlock(sensor, 0, random.doubles(history).toArray())
                    : new Sample(sensor, (history + round - 1) * fleet.periodNanos(), random.nextDouble());
        }
    }
}
