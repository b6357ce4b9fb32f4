package io.tapline.flink;

import static io.tapline.flink.Signals.LOW_PASS;
import static io.tapline.flink.Signals.MS;
import static io.tapline.flink.Signals.sample;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.BandType;
import io.tapline.design.IirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Grid;
import io.tapline.signal.StreamOptions.Stamps;
import io.tapline.signal.Summary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A job keeps its promises through every kind of step. What the steps compute is tested without Flink. */
@Timeout(120)
class ChainsTest {
    @RegisterExtension
    static final MiniClusterExtension CLUSTER = TaplineTest.cluster();

    /** The savepoints of {@link SavepointTest} hold these sensors, so their names, order and rules must stay. */
    static final List<String> FORMAT_2_SENSORS = List.of("chain", "resampled", "angle", "held", "mean", "own-stamps");

    static final List<String> SENSORS = Stream.concat(
                    FORMAT_2_SENSORS.stream(),
                    Stream.of("tag", "counter", "smooth", "recursive", "recursive-resampled", "deadband", "forked"))
            .toList();

    private static final AtomicInteger FAILURES = new AtomicInteger();
    private static final List<Sample> UNDISTURBED = new ArrayList<>();
    private static final int SAMPLES = 1500;
    private static final int ALL = 1_000_000;

    static FilterRules rules() {
        Stages start = Stages.at(1000);
        Stages tag = Stages.withoutRate();
        IirFilter butterworth = IirFilter.butterworth(1000, BandType.LOWPASS, 5, 20);
        StreamOptions defaults = StreamOptions.defaults();
        return FilterRules.builder()
                .add(
                        "chain",
                        start.despike().filter(LOW_PASS).envelope(100).rms(9),
                        options().build())
                .add(
                        "resampled",
                        start.median(5).resample(50).average(3),
                        options().build())
                .add("angle", start.average(5), options().wrap(0, 1).build())
                .add("held", start.resample(2000), options().grid(Grid.HOLD).build())
                .add("mean", Stages.at(20).average(3), options().grid(Grid.MEAN).build())
                .add(
                        "own-stamps",
                        start.median(7),
                        options().grid(Grid.LINEAR).stamps(Stamps.INPUT).build())
                .add("tag", tag.despike().scale(2, 1).smooth(Duration.ofMillis(50)), defaults)
                .add("counter", tag.average(3), options().counter(true).build())
                .add("smooth", start.smooth(30), options().build())
                .add(
                        "recursive",
                        start.median(5).filter(butterworth).rms(9),
                        options().build())
                .add(
                        "recursive-resampled",
                        start.filter(butterworth).resample(200).smooth(4),
                        options().build())
                .add("deadband", tag.smooth(3).deadband(0.2, Duration.ofMillis(15)), defaults)
                .add(
                        "forked",
                        start.median(3)
                                .output(
                                        "level",
                                        chain -> chain.summary(Summary.every(Duration.ofMillis(70))
                                                .take(Summary.Figure.STD)
                                                .band("low", 0, 100)))
                                .output("slow", chain -> chain.resample(100))
                                .output("stuck", chain -> chain.stuck(Duration.ofMillis(1), 0))
                                .output("silent", chain -> chain.silent(Duration.ofHours(1))),
                        options().build())
                .build();
    }

    private static StreamOptions.Builder options() {
        return StreamOptions.builder().maxDisorder(Duration.ofMillis(20));
    }

    /** The sensors take turns, and their stamps jitter. */
    static Sample input(long i) {
        return input(SENSORS, i);
    }

    static Sample input(List<String> sensors, long i) {
        Sample even = sample(sensors.get((int) (i % sensors.size())), (int) (i / sensors.size()));
        return new Sample(even.sensor(), even.timeNanos() + (long) (even.value() * MS / 3), even.value());
    }

    /** Each sensor's outputs must be the same, and in the same order. */
    static void assertSame(List<String> sensors, List<Sample> actual, List<Sample> expected) {
        for (String sensor : sensors) {
            assertThat(resultsOf(sensor, actual))
                    .isNotEmpty()
                    .usingElementComparator(ChainsTest::compare)
                    .isEqualTo(resultsOf(sensor, expected));
        }
    }

    /** A sensor's samples, or those of its outputs one after the other. */
    static List<Sample> resultsOf(String sensor, List<Sample> all) {
        return all.stream()
                .filter(s -> (s.sensor() + "/").startsWith(sensor + "/"))
                .sorted(Comparator.comparing(Sample::sensor))
                .toList();
    }

    private static int compare(Sample one, Sample other) {
        Sample rounded = new Sample(one.sensor(), one.timeNanos(), other.value(), one.edge(), one.filled());
        return rounded.equals(other) && Math.abs(one.value() - other.value()) < 1e-11 ? 0 : 1;
    }

    private static DataStream<Sample> source(Map<String, String> settings, MapFunction<Long, Sample> input) {
        return StreamExecutionEnvironment.getExecutionEnvironment(Configuration.fromMap(settings))
                .setParallelism(1)
                .fromSequence(0, SAMPLES * SENSORS.size() - 1)
                .map(input);
    }

    private static List<Sample> undisturbed() throws Exception {
        if (UNDISTURBED.isEmpty()) {
            UNDISTURBED.addAll(Tapline.filter(source(Map.of(), ChainsTest::input), rules())
                    .samples()
                    .executeAndCollect(ALL));
        }
        return UNDISTURBED;
    }

    /** Fails twice, each time soon after a checkpoint that has some input behind it. */
    private static final class Faulty implements MapFunction<Long, Sample>, CheckpointListener {
        private int seen;
        private int failsAt;

        @Override
        public Sample map(Long i) throws InterruptedException {
            Thread.sleep(FAILURES.get() < 2 ? 1 : 0);
            if (++seen == failsAt && FAILURES.get() < 2) {
                throw new IllegalStateException("failure " + FAILURES.incrementAndGet());
            }
            return input(i);
        }

        @Override
        public void notifyCheckpointComplete(long id) {
            failsAt = failsAt == 0 && seen > 900 ? seen + 50 : failsAt;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void failuresChangeNoOutput(String backend) throws Exception {
        FAILURES.set(0);
        Map<String, String> settings = Map.of(
                "state.backend.type", backend,
                "execution.checkpointing.interval", "200ms",
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.attempts", "2",
                "restart-strategy.fixed-delay.delay", "0s");
        List<Sample> output = Tapline.filter(source(settings, new Faulty()), rules())
                .samples()
                .executeAndCollect(ALL);
        assertThat(FAILURES).hasValue(2);
        assertSame(SENSORS, output, undisturbed());
    }

    @Test
    void ownRecordsWithoutARateAreSmoothedByTheirStamps() throws Exception {
        List<Sample> sent =
                LongStream.range(0, 200).mapToObj(i -> input(List.of("tag"), i)).toList();
        List<Sample> expected = new ArrayList<>(sent.subList(0, 1));
        for (Sample next : sent.subList(1, sent.size())) {
            Sample last = expected.get(expected.size() - 1);
            double kept = Math.exp((last.timeNanos() - next.timeNanos()) / (5.0 * MS));
            expected.add(new Sample("tag", next.timeNanos(), kept * last.value() + (1 - kept) * next.value()));
        }

        DataStream<Sample> output = Tapline.filterRecords(
                StreamExecutionEnvironment.getExecutionEnvironment()
                        .setParallelism(1)
                        .fromData(sent),
                RecordFields.of(Sample::sensor, Sample::timeNanos, TimeUnit.NANOSECONDS)
                        .value("value", Sample::value),
                (sample, out) -> new Sample(sample.sensor(), sample.timeNanos(), out.replace("value", sample.value())),
                Stages.withoutRate().smooth(Duration.ofMillis(5)));

        assertSame(List.of("tag"), output.executeAndCollect(ALL), expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"resampled", "held", "mean", "own-stamps", "counter", "recursive-resampled", "forked"})
    void aWindowAfterTheStepsLosesNoOutput(String sensor) throws Exception {
        DataStream<Sample> input = source(Map.of("pipeline.auto-watermark-interval", "1ms"), i -> {
                    Thread.sleep(i % 60 == 0 ? 1 : 0);
                    return input(i);
                })
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Sample>forBoundedOutOfOrderness(Duration.ofMillis(1))
                        .withTimestampAssigner((sample, previous) -> sample.timeNanos() / MS))
                .filter(sample -> sample.sensor().equals(sensor));
        List<Integer> windows = Tapline.filter(input, rules())
                .samples()
                .map(sample -> 1)
                .windowAll(TumblingEventTimeWindows.of(Duration.ofMillis(1)))
                .reduce(Integer::sum)
                .executeAndCollect(ALL);
        assertThat(windows.stream().mapToLong(count -> count).sum())
                .isEqualTo(resultsOf(sensor, undisturbed()).size());
    }
}
