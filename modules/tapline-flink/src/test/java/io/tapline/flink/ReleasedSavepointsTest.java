package io.tapline.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.FirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Grid;
import io.tapline.signal.StreamOptions.Stamps;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.functions.source.legacy.SourceFunction;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Restores savepoints that commit 17b0ae9 wrote, by running this file in a checkout of that commit. Users have such
 * savepoints, so never write them again, and change neither the jobs below nor the name of {@link Lift}.
 */
@Timeout(120)
class ReleasedSavepointsTest {
    @RegisterExtension
    static final MiniClusterExtension CLUSTER = TaplineTest.cluster();

    private static final Path SAVEPOINTS = Path.of("src/test/resources/savepoints/17b0ae9");
    private static final List<String> SENSORS = List.of("chain", "resampled", "held", "mean", "linear", "angle");
    private static final FirFilter FILTER = FirFilter.of(1000, 0.05, -0.1, 0.3, 0.5, 0.3, -0.1, 0.05);
    private static final Semaphore SENT = new Semaphore(0);
    private static final int ALL = 100_000;
    private static final int STEPS = 900;
    /** Steps are swapped in pairs, so an odd cut leaves a reading waiting behind a gap. */
    private static final int CUT = 601;

    /** A user's own record. Some of these wait in the savepoint. */
    public record Lift(String crane, long millis, String order, double tonnes, Double heading, double[] sway) {}

    @ParameterizedTest
    @CsvSource({
        "samples, hashmap-canonical, hashmap",
        "samples, hashmap-canonical, rocksdb",
        "samples, rocksdb-native, rocksdb",
        "records, hashmap-canonical, hashmap",
        "records, hashmap-canonical, rocksdb",
        "records, rocksdb-native, rocksdb"
    })
    void aResumedJobGivesTheUninterruptedOutput(String kind, String written, String backend) throws Exception {
        String savepoint = SAVEPOINTS.resolve(kind + "-" + written).toUri().toString();
        StreamExecutionEnvironment resumed =
                job(2, Map.of("state.backend.type", backend, "execution.state-recovery.path", savepoint));

        assertCarriesOn(
                filter(kind, resumed.fromSequence(CUT, STEPS - 1).setParallelism(1))
                        .executeAndCollect(ALL),
                filter(kind, job(1, Map.of()).fromSequence(0, STEPS - 1)).executeAndCollect(ALL));
    }

    /** Run it at a release, with -Dreleased-savepoints=FOLDER. */
    @ParameterizedTest
    @EnabledIfSystemProperty(named = "released-savepoints", matches = ".+")
    @CsvSource({
        "samples, hashmap, CANONICAL, samples-hashmap-canonical",
        "samples, rocksdb, NATIVE, samples-rocksdb-native",
        "records, hashmap, CANONICAL, records-hashmap-canonical",
        "records, rocksdb, NATIVE, records-rocksdb-native"
    })
    void writeSavepoint(String kind, String backend, SavepointFormatType format, String name) throws Exception {
        Path folder = Path.of(System.getProperty("released-savepoints"));
        StreamExecutionEnvironment job = job(1, Map.of("state.backend.type", backend));
        filter(kind, job.addSource(new StepsBeforeCut())).sinkTo(new DiscardingSink<>());
        Files.move(stop(job.executeAsync(), format, folder), folder.resolve(name));
    }

    private static DataStream<Output> filter(String kind, DataStream<Long> steps) {
        return numbered(kind.equals("samples") ? filterSamples(steps) : filterRecords(steps));
    }

    private static DataStream<Output> filterSamples(DataStream<Long> steps) {
        Stages start = Stages.at(1000);
        FilterRules rules = FilterRules.builder()
                .add(
                        "chain",
                        start.despike().filter(FILTER).envelope(100).rms(9),
                        options().build())
                .add(
                        "resampled",
                        start.median(5).resample(130).average(3),
                        options().build())
                .add("held", start.resample(2000), options().grid(Grid.HOLD).build())
                .add("mean", Stages.at(20).average(3), options().grid(Grid.MEAN).build())
                .add(
                        "linear",
                        start.median(7),
                        options().grid(Grid.LINEAR).stamps(Stamps.INPUT).build())
                .add("angle", start.filter(FILTER), options().wrap(0, 360).build())
                .build();
        DataStream<Sample> samples = steps.flatMap(
                        (step, out) -> SENSORS.forEach(sensor -> out.collect(sample(sensor, step ^ 1))),
                        TypeInformation.of(Sample.class))
                .setParallelism(1);
        return Tapline.filter(samples, rules)
                .samples()
                .map(s -> new Output(s.sensor(), 0, s.timeNanos() + " " + s.edge() + " " + s.filled(), s.value()));
    }

    private static DataStream<Output> filterRecords(DataStream<Long> steps) {
        RecordFields<Lift> fields = RecordFields.of(Lift::crane, Lift::millis, TimeUnit.MILLISECONDS)
                .value("tonnes", Lift::tonnes)
                .optionalValue("heading", Lift::heading)
                .block("sway", Lift::sway);
        FilterRules rules = FilterRules.builder()
                .add(
                        "*/tonnes",
                        Stages.at(500).despike().median(5).average(9),
                        options().build())
                .add(
                        "*/heading",
                        Stages.at(250).average(5),
                        options().wrap(0, 360).build())
                .add("*/sway", FILTER, options().build())
                .build();
        DataStream<Lift> lifts = steps.flatMap(
                        (step, out) -> List.of("north", "south").forEach(crane -> out.collect(lift(crane, step ^ 1))),
                        TypeInformation.of(Lift.class))
                .setParallelism(1);
        return Tapline.filterRecords(
                        lifts,
                        fields,
                        (lift, out) -> new Lift(
                                lift.crane(),
                                lift.millis(),
                                lift.order(),
                                out.replace("tonnes", lift.tonnes()),
                                out.replace("heading", lift.heading()),
                                out.replace("sway", lift.sway())),
                        rules)
                .flatMap(
                        (lift, out) -> {
                            String exact = lift.millis() + " " + lift.order();
                            out.collect(new Output(lift.crane() + "/tonnes", 0, exact, lift.tonnes()));
                            if (lift.heading() != null) {
                                out.collect(new Output(lift.crane() + "/heading", 0, exact, lift.heading()));
                            }
                            for (double sway : lift.sway()) {
                                out.collect(new Output(lift.crane() + "/sway", 0, exact, sway));
                            }
                        },
                        TypeInformation.of(Output.class));
    }

    private static StreamOptions.Builder options() {
        return StreamOptions.builder().maxDisorder(Duration.ofMillis(20));
    }

    /** The stamps jitter by up to a fifth of the period. */
    private static Sample sample(String sensor, long n) {
        double noise = noise(sensor, n);
        long nanos = 1_700_000_000_000_000_000L + n * 1_000_000 + (long) (noise * 200_000);
        return new Sample(sensor, nanos, sensor.equals("angle") ? angle(n) : noise);
    }

    private static Lift lift(String crane, long n) {
        double[] sway = {noise(crane + "/sway", 2 * n), noise(crane + "/sway", 2 * n + 1)};
        return new Lift(crane, 2 * n, "order-" + n, noise(crane, n), n % 2 == 0 ? angle(n) : null, sway);
    }

    /** It passes 360 within every filter's window. */
    private static double angle(long n) {
        return (n * 53.7 + 5 * noise("angle", n)) % 360;
    }

    private static double noise(String series, long n) {
        return StrictMath.sin(series.hashCode() + (double) n * n);
    }

    /** The resumed outputs of each series must be the uninterrupted ones, from where the release had stopped. */
    private static void assertCarriesOn(List<Output> resumed, List<Output> uninterrupted) {
        Map<String, List<Output>> actual = resumed.stream().collect(Collectors.groupingBy(Output::series));
        Map<String, List<Output>> expected = uninterrupted.stream().collect(Collectors.groupingBy(Output::series));
        assertThat(actual.keySet()).isNotEmpty().isEqualTo(expected.keySet());
        actual.forEach((series, outputs) -> {
            List<Output> whole = expected.get(series);
            int first = outputs.get(0).number();
            assertThat(first).as("outputs of %s before the savepoint", series).isPositive();
            assertThat(first + outputs.size()).as("outputs of %s", series).isEqualTo(whole.size());
            for (Output output : outputs) {
                Output wanted = whole.get(output.number());
                assertThat(output.exact()).as("%s", output).isEqualTo(wanted.exact());
                assertThat(output.value()).as("%s", output).isCloseTo(wanted.value(), within(1e-10));
            }
        });
    }

    private static StreamExecutionEnvironment job(int parallelism, Map<String, String> settings) {
        Configuration configuration = Configuration.fromMap(settings);
        configuration.setString("pipeline.generic-types", "false");
        // This keeps each savepoint in one file.
        configuration.setString("execution.checkpointing.data-inline-threshold", "1mb");
        return StreamExecutionEnvironment.getExecutionEnvironment(configuration).setParallelism(parallelism);
    }

    private static DataStream<Output> numbered(DataStream<Output> outputs) {
        return outputs.keyBy(Output::series).map(new Numbering()).uid("numbering");
    }

    private static Path stop(JobClient client, SavepointFormatType format, Path folder) throws Exception {
        SENT.acquire();
        while (true) {
            try {
                return Path.of(URI.create(
                        client.stopWithSavepoint(false, folder.toUri().toString(), format)
                                .get()));
            } catch (ExecutionException e) {
                // The source can be done before the other tasks have started.
                assertThat(e).hasStackTraceContaining("Not all required tasks are currently running");
                Thread.sleep(50);
            }
        }
    }

    /** One filtered value. {@code exact} holds all that came with it and is not subject to rounding. */
    public record Output(String series, int number, String exact, double value) {}

    /** Its count is part of the savepoint, so an output that is lost or repeated shifts all later numbers. */
    private static final class Numbering extends RichMapFunction<Output, Output> {
        @Override
        public Output map(Output output) throws Exception {
            ValueState<Integer> count = getRuntimeContext().getState(new ValueStateDescriptor<>("count", Types.INT));
            int number = count.value() == null ? 0 : count.value();
            count.update(number + 1);
            return new Output(output.series(), number, output.exact(), output.value());
        }
    }

    /** Sends the steps before the cut, and stays until the job is stopped. */
    private static final class StepsBeforeCut implements SourceFunction<Long> {
        private volatile boolean stopped;

        @Override
        public void run(SourceContext<Long> context) throws InterruptedException {
            synchronized (context.getCheckpointLock()) {
                LongStream.range(0, CUT).forEach(context::collect);
            }
            SENT.release();
            while (!stopped) {
                Thread.sleep(10);
            }
        }

        @Override
        public void cancel() {
            stopped = true;
        }
    }
}
