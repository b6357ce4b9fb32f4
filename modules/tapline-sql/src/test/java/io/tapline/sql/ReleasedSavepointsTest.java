package io.tapline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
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
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Restores savepoints that commit 17b0ae9 wrote, by running this file in a checkout of that commit. Users have such
 * savepoints, so never write them again, and do not change the query below.
 */
@Timeout(300)
class ReleasedSavepointsTest {
    private static final Path SAVEPOINTS = Path.of("src/test/resources/savepoints/17b0ae9");
    private static final TypeInformation<Row> LIFT = Types.ROW_NAMED(
            new String[] {"crane", "ts", "job", "tonnes", "heading", "sway"},
            Types.STRING,
            Types.INSTANT,
            Types.STRING,
            Types.DOUBLE,
            Types.DOUBLE,
            Types.OBJECT_ARRAY(Types.DOUBLE));
    private static final String QUERY = """
            SELECT * FROM TAPLINE(input => TABLE lifts PARTITION BY crane, time_column => DESCRIPTOR(ts),
              value_columns => DESCRIPTOR(tonnes, heading, sway), rule => '[
                {sensors: "*/tonnes", rate: 10, stages: [{type: despike}, {type: median, window: 5}, {type: rms, window: 9}]},
                {sensors: "*/heading", rate: 10, type: average, window: 5, wrap: [0, 360], grid: linear, stamps: input},
                {sensors: "*/sway", rate: 20, type: taps, taps: [0.05, -0.1, 0.3, 0.5, 0.3, -0.1, 0.05]}]')""";
    private static final Semaphore SENT = new Semaphore(0);
    private static final int ALL = 100_000;
    private static final int STEPS = 300;
    /** Steps are swapped in pairs, so an odd cut leaves a row waiting behind a gap. */
    private static final int CUT = 201;

    @ParameterizedTest
    @CsvSource({"hashmap-canonical, hashmap", "hashmap-canonical, rocksdb", "rocksdb-native, rocksdb"})
    void aResumedQueryGivesTheUninterruptedOutput(String written, String backend) throws Exception {
        String savepoint = SAVEPOINTS.resolve(written).toUri().toString();
        StreamExecutionEnvironment resumed =
                job(2, Map.of("state.backend.type", backend, "execution.state-recovery.path", savepoint));

        assertCarriesOn(
                filter(resumed.fromSequence(CUT, STEPS - 1).setParallelism(1)).executeAndCollect(ALL),
                filter(job(1, Map.of()).fromSequence(0, STEPS - 1)).executeAndCollect(ALL));
    }

    /** Run it at a release, with -Dreleased-savepoints=FOLDER. */
    @ParameterizedTest
    @EnabledIfSystemProperty(named = "released-savepoints", matches = ".+")
    @CsvSource({"hashmap, CANONICAL, hashmap-canonical", "rocksdb, NATIVE, rocksdb-native"})
    void writeSavepoint(String backend, SavepointFormatType format, String name) throws Exception {
        Path folder = Path.of(System.getProperty("released-savepoints"));
        StreamExecutionEnvironment job = job(1, Map.of("state.backend.type", backend));
        filter(job.addSource(new StepsBeforeCut())).sinkTo(new DiscardingSink<>());
        Files.move(stop(job.executeAsync(), format, folder), folder.resolve(name));
    }

    private static DataStream<Output> filter(DataStream<Long> steps) {
        StreamTableEnvironment tables = StreamTableEnvironment.create(steps.getExecutionEnvironment());
        tables.executeSql("CREATE FUNCTION TAPLINE AS 'io.tapline.sql.TaplineFunction'");
        DataStream<Row> lifts = steps.flatMap(
                        (step, out) -> List.of("north", "south").forEach(crane -> out.collect(lift(crane, step ^ 1))),
                        LIFT)
                .setParallelism(1);
        tables.createTemporaryView("lifts", lifts);
        return numbered(tables.toDataStream(tables.sqlQuery(QUERY))
                .flatMap(
                        (row, out) -> {
                            String crane = row.getFieldAs("crane");
                            String exact =
                                    row.getField("ts") + " " + row.getField("job") + " " + row.getField("rejected");
                            out.collect(new Output(crane + "/tonnes", 0, exact, row.getFieldAs("tonnes")));
                            out.collect(new Output(crane + "/heading", 0, exact, row.getFieldAs("heading")));
                            for (double sway : row.<Double[]>getFieldAs("sway")) {
                                out.collect(new Output(crane + "/sway", 0, exact, sway));
                            }
                        },
                        TypeInformation.of(Output.class)));
    }

    private static Row lift(String crane, long n) {
        double heading = (n * 53.7 + 5 * noise(crane + "/heading", n)) % 360;
        Double[] sway = {noise(crane + "/sway", 2 * n), noise(crane + "/sway", 2 * n + 1)};
        return Row.of(crane, Instant.ofEpochMilli(100 * n), "job-" + n, noise(crane, n), heading, sway);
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
        return StreamExecutionEnvironment.createLocalEnvironment(parallelism, configuration);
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
