package io.tapline.benchmarks.trials;

import io.tapline.design.FirFilter;
import io.tapline.flink.Tapline;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The input samples a second whose output reaches the sink of a job in full swing. */
record JobTrial(String operator, String backend, int taps, FleetSource fleet, int parallelism) implements Trial {
    private static final long WARM_UP_MILLIS = 3000;

    /** Holds one checkpoint, wherever it begins. */
    private static final long MEASURED_MILLIS = LocalJob.CHECKPOINT_MILLIS;

    static JobTrial tapline(int taps, int sensors) {
        return new JobTrial("tapline", "heap", taps, FleetSource.of(sensors, 1), 1);
    }

    @Override
    public double run() throws Exception {
        try (LocalJob job = new LocalJob(backend, parallelism)) {
            double inputsPerOutput = inputsPerOutput();
            warmUp(job);
            return CountingSink.rate(job, MEASURED_MILLIS) * inputsPerOutput;
        }
    }

    private double inputsPerOutput() {
        return operator.equals("chain") ? 1 / StageTrial.bearing(1).outputRateHz() : 1;
    }

    /** By the size of a savepoint, keys and timers included. */
    double sensorsPerMegabyte() throws Exception {
        try (LocalJob job = new LocalJob(backend, parallelism)) {
            String savepoint = warmUp(job)
                    .triggerSavepoint(job.folder().toUri().toString(), SavepointFormatType.CANONICAL)
                    .get();
            try (Stream<Path> files = Files.list(Path.of(URI.create(savepoint)))) {
                return 1e6
                        * fleet.sensors()
                        / files.map(Path::toFile).mapToLong(File::length).sum();
            }
        }
    }

    private JobClient warmUp(LocalJob job) throws Exception {
        output(job.environment).sinkTo(new CountingSink<>());
        CountingSink.SAMPLES.reset();
        JobClient client = job.start();
        while (CountingSink.SAMPLES.sum() < fleet.sensors()) {
            job.sleep(50);
        }
        job.sleep(WARM_UP_MILLIS);
        return client;
    }

    private DataStream<?> output(StreamExecutionEnvironment job) {
        FirFilter filter = ArrayTrials.filter(fleet.rateHz(), taps);
        boolean single = fleet.block() == 1;
        return switch (operator) {
            case "pass-through" -> single ? passThrough(fleet.samples(job)) : passThrough(fleet.blocks(job));
            case "obvious" -> fleet.samples(job).keyBy(Sample::sensor).process(new ObviousFilter(filter.taps()));
            case "chain" ->
                Tapline.filter(fleet.samples(job), StageTrial.bearing(fleet.rateHz()))
                        .samples();
            case "control" ->
                Tapline.filter(fleet.samples(job), openStreamOfRules(job, filter))
                        .samples();
            case "tags" ->
                Tapline.filter(
                                fleet.withUnevenClocks().samples(job),
                                Stages.withoutRate().despike().smooth(Duration.ofSeconds(1)))
                        .samples();
            case "smooth" ->
                Tapline.filter(
                                fleet.withUnevenClocks().samples(job),
                                Stages.withoutRate().smooth(Duration.ofSeconds(1)))
                        .samples();
            case "grid" ->
                Tapline.filter(
                                fleet.withUnevenClocks().samples(job),
                                filter,
                                StreamOptions.builder()
                                        .grid(StreamOptions.Grid.LINEAR)
                                        .build())
                        .samples();
            default ->
                single
                        ? Tapline.filter(fleet.samples(job), filter).samples()
                        : Tapline.filter(fleet.blocks(job), filter).blocks();
        };
    }

    /** Stands for a control topic: it gives the rules at once, and then stays open and silent for an hour. */
    private static DataStream<FilterRules> openStreamOfRules(StreamExecutionEnvironment job, FirFilter filter) {
        FilterRules rules = FilterRules.builder().add("*", filter).build();
        var source = new DataGeneratorSource<>(
                index -> rules, Long.MAX_VALUE, RateLimiterStrategy.perSecond(1.0 / 3600), Tapline.rulesType());
        return job.fromSource(source, WatermarkStrategy.noWatermarks(), "rules");
    }

    private static <T extends Reading> DataStream<T> passThrough(DataStream<T> input) {
        return input.keyBy(Reading::sensor, Types.STRING).map(reading -> reading, input.getType());
    }
}
