package io.tapline.benchmarks.trials;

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

    private final int taps;
    private final FleetSource fleet;
    private String remark = "";

    CheckpointTrial(int taps, int sensors) {
        this.taps = taps;
        this.fleet = FleetSource.of(sensors, 1);
    }

    @Override
    public double run() throws Exception {
        try (LocalJob job = new LocalJob("rocksdb", 1, SETTINGS)) {
            DataStream<Reading> input =
                    job.environment.fromSequence(0, Long.MAX_VALUE).map(new Primed(fleet, taps));
            Tapline.filter(input, ArrayTrials.filter(fleet.rateHz(), taps))
                    .samples()
                    .sinkTo(new CountingSink<>());
            CountingSink.SAMPLES.reset();
            job.start();
            while (CountingSink.SAMPLES.sum() < (taps / 2 + 2L) * fleet.sensors()) {
                job.sleep(50);
            }
            double rate = CountingSink.rate(job, MEASURED_MILLIS);
            remark = String.format(
                    Locale.ROOT,
                    "the last checkpoint: %.0f MB, of which %.0f MB new, in %.1f s",
                    GaugeReporter.read("lastCheckpointFullSize") / 1e6,
                    GaugeReporter.read("lastCheckpointSize") / 1e6,
                    GaugeReporter.read("lastCheckpointDuration") / 1e3);
            return rate;
        }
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
