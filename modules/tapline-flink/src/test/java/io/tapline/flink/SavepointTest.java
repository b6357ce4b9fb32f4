package io.tapline.flink;

import static io.tapline.flink.Signals.assertFiltered;
import static io.tapline.flink.Signals.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.FirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Sample;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.StateLayout;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.testutils.CommonTestUtils;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.InjectMiniCluster;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each released state format has a savepoint among the resources, which never changes and must always open. */
@Timeout(120)
class SavepointTest {
    @RegisterExtension
    static final MiniClusterExtension CLUSTER = TaplineTest.cluster();

    private static final FirFilter FILTER = FirFilter.of(1000, 1, 2, 3, 4, 5, 4, 3, 2, 1);
    private static final CountDownLatch SENT = new CountDownLatch(1);

    /** Leaves a sensor in each condition: in order, behind a gap, at its start, and just after a rewind. */
    private static final List<Sample> BEFORE = join(
            samples("steady", 0, 50),
            samples("holed", 0, 40),
            samples("holed", 42, 50),
            samples("new", 0, 5),
            samples("rewound", 1000, 1050),
            samples("rewound", 0, 5));

    private static final List<Sample> AFTER = join(
            samples("steady", 50, 90),
            samples("holed", 40, 42),
            samples("holed", 50, 90),
            samples("new", 5, 90),
            samples("rewound", 5, 90));

    /** How many samples each sensor with a chain sends before the savepoint, and again after it. */
    private static final int HALF = 750;

    private static List<String> stagedSensors(int format) {
        return format < 2 ? List.of() : format == 2 ? ChainsTest.FORMAT_2_SENSORS : ChainsTest.SENSORS;
    }

    /** From format 2 on, these leave state in every kind of step that the format has. */
    private static List<Sample> staged(int format, int from, int to) {
        List<String> sensors = stagedSensors(format);
        return LongStream.range((long) from * sensors.size(), (long) to * sensors.size())
                .mapToObj(i -> ChainsTest.input(sensors, i))
                .toList();
    }

    @SafeVarargs
    private static List<Sample> join(List<Sample>... parts) {
        return Stream.of(parts).flatMap(List::stream).toList();
    }

    @ParameterizedTest
    @CsvSource({"1, hashmap", "1, rocksdb", "2, hashmap", "2, rocksdb", "3, hashmap", "3, rocksdb"})
    void eachFormatOpens(int format, String backend) throws Exception {
        assertResumes(
                SavepointTest.class.getResource("/savepoints/format-" + format).toString(), backend, format);
    }

    /** With -Dsavepoints=FOLDER, this also writes the resource for a new format. */
    @Test
    void todaysFormatOpens(@TempDir Path scratch, @InjectMiniCluster MiniCluster cluster) throws Exception {
        StreamExecutionEnvironment job = job(Map.of("parallelism.default", "1"));
        DataGeneratorSource<Long> ticks = new DataGeneratorSource<>(
                i -> i, Long.MAX_VALUE, RateLimiterStrategy.perSecond(10), TypeInformation.of(Long.class));
        filter(job.fromSource(ticks, WatermarkStrategy.noWatermarks(), "ticks")
                .uid("ticks")
                .flatMap(SavepointTest::sendOnce, TypeInformation.of(Sample.class)));
        JobClient client = job.executeAsync();
        SENT.await();
        CommonTestUtils.waitForAllTaskRunning(cluster, client.getJobID(), false);
        String folder = Path.of(System.getProperty("savepoints", scratch.toString()))
                .toUri()
                .toString();
        assertResumes(
                client.stopWithSavepoint(false, folder, SavepointFormatType.CANONICAL)
                        .get(),
                "hashmap",
                StateLayout.FORMAT);
    }

    private static void sendOnce(Long tick, Collector<Sample> out) {
        if (tick == 0) {
            BEFORE.forEach(out::collect);
            staged(StateLayout.FORMAT, 0, HALF).forEach(out::collect);
        } else if (tick == 10) {
            SENT.countDown();
        }
    }

    private static void assertResumes(String savepoint, String backend, int format) throws Exception {
        StreamExecutionEnvironment job = job(Map.of(
                "parallelism.default",
                "2",
                "state.backend.type",
                backend,
                "execution.state-recovery.path",
                savepoint,
                "execution.state-recovery.ignore-unclaimed-state",
                "true"));
        List<Sample> staged = staged(format, HALF, 2 * HALF);
        List<Sample> after =
                new ArrayList<>(filter(job.fromData(join(AFTER, staged))).executeAndCollect(100_000));
        if (format >= 2) {
            assertStagesCarryOn(after, format);
        }
        after.removeIf(sample -> ChainsTest.SENSORS.contains(sample.sensor().replaceFirst("/.*", "")));
        assertThat(after).hasSize(44 + 54 + 90 + 94);

        List<Sample> whole =
                new ArrayList<>(filter(job(Map.of()).fromData(BEFORE)).executeAndCollect(1000));
        whole.removeIf(early -> after.stream()
                .anyMatch(late -> late.sensor().equals(early.sensor()) && late.timeNanos() == early.timeNanos()));
        whole.addAll(after);
        for (String sensor : List.of("steady", "holed", "new")) {
            assertFiltered(whole, FILTER, samples(sensor, 0, 90));
        }
        assertFiltered(whole, FILTER, samples("rewound", 1000, 1050), samples("rewound", 0, 90));
    }

    /** The outputs must be the undisturbed ones, from the savepoint on, and from before it where samples had to wait. */
    private static void assertStagesCarryOn(List<Sample> after, int format) throws Exception {
        long resumed = Signals.START + HALF * Signals.MS;
        Map<String, Long> first =
                after.stream().collect(Collectors.toMap(Sample::sensor, Sample::timeNanos, Math::min));
        List<Sample> whole = new ArrayList<>(
                filter(job(Map.of()).fromData(staged(format, 0, 2 * HALF))).executeAndCollect(100_000));
        whole.removeIf(sample -> sample.timeNanos() < Math.min(resumed, first.getOrDefault(sample.sensor(), resumed)));
        ChainsTest.assertSame(stagedSensors(format), after, whole);
        assertThat(ChainsTest.FORMAT_2_SENSORS).allMatch(sensor -> first.get(sensor) < resumed);
        if (format >= 3) {
            assertThat(List.of("counter", "recursive-resampled", "forked/level/low", "forked/slow"))
                    .allMatch(sensor -> first.get(sensor) < resumed);
        }
    }

    private static DataStream<Sample> filter(DataStream<Sample> input) {
        StreamOptions options =
                StreamOptions.builder().maxDisorder(Duration.ofMillis(20)).build();
        FilterRules.Builder rules = FilterRules.builder();
        ChainsTest.rules().stagedEntries().forEach(rule -> rules.add(rule.sensors(), rule.stages(), rule.options()));
        return Tapline.filter(input, rules.add("*", FILTER, options).build()).samples();
    }

    private static StreamExecutionEnvironment job(Map<String, String> settings) {
        return StreamExecutionEnvironment.getExecutionEnvironment(Configuration.fromMap(settings));
    }
}
