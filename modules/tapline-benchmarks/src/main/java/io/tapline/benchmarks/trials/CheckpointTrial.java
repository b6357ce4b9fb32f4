package io.tapline.benchmarks.trials;

import java.util.Locale;
import java.util.Map;

/** The speed of a fleet that is too large for the cache, on RocksDB, and what its incremental checkpoints cost. */
final class CheckpointTrial implements Trial {
    private static final long MEASURED_MILLIS = 60_000;
    private static final Map<String, String> SETTINGS = Map.of(
            "execution.checkpointing.incremental",
            "true",
            "metrics.reporter.gauges.factory.class",
            Gauges.class.getName());

    private final JobTrial trial;
    private String remark = "";

    CheckpointTrial(int taps, int sensors) {
        trial = new JobTrial("tapline", "rocksdb", taps, Fleet.of(sensors, 1), 1);
    }

    @Override
    public double run() throws Exception {
        try (LocalJob job = new LocalJob(trial.backend(), 1, SETTINGS)) {
            trial.warmUp(job);
            double rate = trial.rate(job, MEASURED_MILLIS);
            remark = String.format(
                    Locale.ROOT,
                    "the last checkpoint: %.0f MB, of which %.0f MB new, in %.1f s",
                    Gauges.read("lastCheckpointFullSize") / 1e6,
                    Gauges.read("lastCheckpointSize") / 1e6,
                    Gauges.read("lastCheckpointDuration") / 1e3);
            return rate;
        }
    }

    @Override
    public String remark() {
        return remark;
    }
}
