package io.tapline.flink;

import static io.tapline.flink.Signals.LOW_PASS;
import static io.tapline.flink.Signals.MS;
import static io.tapline.flink.Signals.assertFiltered;
import static io.tapline.flink.Signals.sample;
import static io.tapline.flink.Signals.samples;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class TaplineTest {
    @RegisterExtension
    static final MiniClusterExtension CLUSTER = cluster();

    private static final AtomicInteger FAILURES = new AtomicInteger();
    private static final List<SampleBlock> KEPT = new CopyOnWriteArrayList<>();
    private static final int ALL = 1_000_000;

    public record Event(Integer device, long millis, Float celsius) {}

    public record Packet(String device, long millis, double[] values) {}

    static MiniClusterExtension cluster() {
        return new MiniClusterExtension(new MiniClusterResourceConfiguration.Builder()
                .setConfiguration(Configuration.fromMap(Map.of("rest.bind-address", "localhost")))
                .setNumberSlotsPerTaskManager(4)
                .build());
    }

    private static StreamExecutionEnvironment job(Map<String, String> settings) {
        Configuration configuration = Configuration.fromMap(settings);
        configuration.setString("pipeline.generic-types", "false");
        configuration.setString("parallelism.default", "3");
        return StreamExecutionEnvironment.getExecutionEnvironment(configuration);
    }

    @Test
    void aStreamOfRulesThatStaysOpenHoldsBackNeitherSamplesNorWindows() throws Exception {
        StreamExecutionEnvironment env = job(Map.of());
        DataStream<Sample> readings = env.fromSequence(0, 4999)
                .setParallelism(1)
                .map(i -> new Sample("s" + i % 5, i / 5 * 1_000_000, 1))
                .setParallelism(1);
        FilterRules triple =
                FilterRules.builder().add("*", FirFilter.of(1000, 3)).build();
        DataStream<FilterRules> rules = env.fromSequence(0, Long.MAX_VALUE)
                .setParallelism(1)
                .flatMap(
                        (Long i, Collector<FilterRules> out) -> {
                            Thread.sleep(100);
                            if (i == 3) {
                                out.collect(triple);
                            }
                        },
                        Tapline.rulesType())
                .setParallelism(2);

        List<Double> sums = Tapline.filter(readings, rules)
                .samples()
                .map(Sample::value)
                .windowAll(TumblingEventTimeWindows.of(Duration.ofSeconds(1)))
                .sum(0)
                .executeAndCollect(1);

        assertThat(sums).containsExactly(15_000.0);
    }

    /** Keeps the job slow enough for checkpoints, and fails it shortly after one, twice. */
    private static final class Faulty implements MapFunction<Long, Sample>, CheckpointListener {
        private int sinceCheckpoint = Integer.MIN_VALUE;

        @Override
        public Sample map(Long i) throws InterruptedException {
            if (FAILURES.get() < 2) {
                Thread.sleep(1);
            }
            if (++sinceCheckpoint == 137 && FAILURES.get() < 2) {
                throw new IllegalStateException("failure " + FAILURES.incrementAndGet());
            }
            return sample("s" + i % 5, (int) (i / 5));
        }

        @Override
        public void notifyCheckpointComplete(long id) {
            sinceCheckpoint = Math.max(0, sinceCheckpoint);
        }
    }

    /** Hands on a sensor's first half, and stands still for far longer than its idle-timeout before the second. */
    private static Sample stall(Long i) throws InterruptedException {
        if (i == 500) {
            Thread.sleep(4000);
        }
        return sample("a", i.intValue());
    }

    @Test
    void aTaskThatIsStuckBeforeAKeyByIsNoSilence() throws Exception {
        StreamExecutionEnvironment job = job(Map.of("execution.checkpointing.interval", "100ms"));
        DataStream<Sample> input = job.fromSequence(0, 999)
                .setParallelism(1)
                .map(TaplineTest::stall)
                .setParallelism(1)
                .keyBy(Sample::sensor)
                .map(sample -> sample);
        StreamOptions options =
                StreamOptions.builder().idleTimeout(Duration.ofSeconds(2)).build();

        List<Sample> output = Tapline.filter(input, LOW_PASS, options).samples().executeAndCollect(ALL);

        assertFiltered(output, LOW_PASS, samples("a", 0, 1000));
    }

    @ParameterizedTest
    @CsvSource({"hashmap, false", "rocksdb, false", "hashmap, true"})
    void failuresLoseAndDoubleNothing(String backend, String unaligned) throws Exception {
        FAILURES.set(0);
        StreamExecutionEnvironment job = job(Map.of(
                "state.backend.type", backend,
                "execution.checkpointing.interval", "200ms",
                "execution.checkpointing.unaligned.enabled", unaligned,
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.attempts", "2",
                "restart-strategy.fixed-delay.delay", "0s"));
        DataStream<Sample> input =
                job.fromSequence(0, 49_999).setParallelism(1).map(new Faulty()).setParallelism(1);
        StreamOptions options =
                StreamOptions.builder().maxDisorder(Duration.ofMillis(30)).build();
        List<Sample> output = Tapline.filter(input, LOW_PASS, options)
                .parallelism(1)
                .samples()
                .executeAndCollect(ALL);
        assertThat(FAILURES).hasValue(2);
        IntStream.range(0, 5).forEach(i -> assertFiltered(output, LOW_PASS, samples("s" + i, 0, 10_000)));
    }

    @Test
    void aWindowAfterTheFilterLosesNoSample() throws Exception {
        DataStream<Sample> input = job(Map.of("pipeline.auto-watermark-interval", "1ms"))
                .fromSequence(0, 8999)
                .setParallelism(1)
                .map(i -> {
                    Thread.sleep(i % 10 == 0 ? 1 : 0);
                    return sample("s" + i % 3, (int) (i / 3));
                })
                .setParallelism(1)
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Sample>forMonotonousTimestamps()
                        .withTimestampAssigner((sample, previous) -> sample.timeNanos() / MS));
        List<Integer> windows = Tapline.filter(input, LOW_PASS)
                .samples()
                .map(sample -> 1)
                .windowAll(TumblingEventTimeWindows.of(Duration.ofMillis(10)))
                .reduce(Integer::sum)
                .executeAndCollect(ALL);
        assertThat(windows).hasSize(300).containsOnly(30);
    }

    @Test
    void aSensorThatIsADayAheadAffectsNoOther() throws Exception {
        List<Sample> ahead = samples("ahead", 86_400_000, 86_403_000);
        List<Sample> input = new ArrayList<>();
        IntStream.range(0, 3000).forEach(n -> input.addAll(List.of(ahead.get(n), sample("right", n))));
        List<Sample> output = Tapline.filter(job(Map.of()).fromData(input), LOW_PASS)
                .samples()
                .executeAndCollect(ALL);
        assertFiltered(output, LOW_PASS, ahead);
        assertFiltered(output, LOW_PASS, samples("right", 0, 3000));
    }

    @Test
    void recordsOfTheUsersOwnTypeNeedNoKryoAndTheirNullsAreRejected() throws Exception {
        List<Event> events = List.of(
                new Event(7, 0, 1f),
                new Event(7, 1, null),
                new Event(null, 2, 9f),
                new Event(7, Long.MAX_VALUE / 1000, 9f),
                new Event(7, 2, 3f));
        Fields<Event> fields = Fields.samples(Event::device, Event::millis, MILLISECONDS, Event::celsius);
        FirFilter sum = FirFilter.of(1000, 1, 1, 1);
        assertThat(Tapline.filter(job(Map.of()).fromData(events), fields, sum)
                        .samples()
                        .executeAndCollect(ALL))
                .containsExactly(new Sample("7", 0, 4, true, true), new Sample("7", 2 * MS, 8, true, true));
        assertThat(Tapline.filter(job(Map.of()).fromData(events), fields, sum)
                        .rejects()
                        .executeAndCollect(ALL))
                .extracting(Reject::detail)
                .containsExactlyInAnyOrder(
                        "the record's sensor is null",
                        "the record's time is more than 292 years from zero in MILLISECONDS; check the unit",
                        "the value is missing or NaN");
    }

    @Test
    void blocksGoInAndComeOut() throws Exception {
        DataStream<Packet> packets = job(Map.of())
                .fromData(new Packet("p", 2, new double[] {3, 4}), new Packet("p", 0, new double[] {1, 2}));
        Fields<Packet> fields = Fields.blocks(Packet::device, Packet::millis, MILLISECONDS, Packet::values);
        assertThat(Tapline.filter(packets, fields, FirFilter.of(1000, 10))
                        .blocks()
                        .executeAndCollect(ALL))
                .containsExactly(new SampleBlock("p", 0, new double[] {10, 20, 30, 40}, MS, false, false));
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void aBlockThatAUserKeepsIsNeverOverwritten(String objectReuse) throws Exception {
        KEPT.clear();
        StreamExecutionEnvironment job = job(Map.of("pipeline.object-reuse", objectReuse));
        DataStream<SampleBlock> input = job.fromData(IntStream.range(0, 20)
                .mapToObj(i -> new SampleBlock(
                        "b",
                        i * 512 * MS,
                        DoubleStream.generate(() -> i).limit(512).toArray()))
                .toList());
        Tapline.filter(input, FirFilter.of(1000, 2))
                .blocks()
                .filter(block -> !KEPT.add(block))
                .print();
        job.execute();
        assertThat(KEPT.stream()
                        .flatMapToDouble(block -> DoubleStream.of(block.values()))
                        .toArray())
                .isEqualTo(IntStream.range(0, 20 * 512)
                        .mapToDouble(n -> n / 512 * 2)
                        .toArray());
    }

    /** Gives each record in one object, which it overwrites. */
    public static final class Gauge extends ProcessFunction<Long, Gauge> {
        static final OutputTag<Gauge> ASIDE = new OutputTag<>("aside") {};

        public int n;

        @Override
        public void processElement(Long i, Context context, Collector<Gauge> out) {
            n = i.intValue();
            out.collect(this);
            context.output(ASIDE, this);
        }
    }

    @Test
    void anyKindOfInputIsReadThoughItsRecordsAreNotCopied() throws Exception {
        StreamExecutionEnvironment job = job(Map.of()).setParallelism(1);
        SingleOutputStreamOperator<Gauge> main = job.fromSequence(0, 199).process(new Gauge());
        Map<String, DataStream<Gauge>> inputs = Map.of(
                "chained", main,
                "aside", main.getSideOutput(Gauge.ASIDE),
                "shuffled", main.rebalance(),
                "united", main.union(main.filter(gauge -> false)));
        DataStream<Sample> all = null;
        for (String name : inputs.keySet()) {
            Fields<Gauge> fields = Fields.samples(
                    gauge -> name, gauge -> Signals.START / MS + gauge.n, MILLISECONDS, gauge -> sample(name, gauge.n)
                            .value());
            DataStream<Sample> one =
                    Tapline.filter(inputs.get(name), fields, LOW_PASS).samples();
            all = all == null ? one : all.union(one);
        }
        List<Sample> output = all.executeAndCollect(ALL);
        inputs.keySet().forEach(name -> assertFiltered(output, LOW_PASS, samples(name, 0, 200)));
    }

    @Test
    void batchModeIsRefusedWithTheReason() {
        StreamExecutionEnvironment batch = job(Map.of()).setRuntimeMode(RuntimeExecutionMode.BATCH);
        assertThatThrownBy(() -> Tapline.filter(batch.fromData(sample("a", 0)), LOW_PASS))
                .hasMessageContainingAll("BATCH", "order", "STREAMING");
        StreamExecutionEnvironment automatic = job(Map.of()).setRuntimeMode(RuntimeExecutionMode.AUTOMATIC);
        FilteredStream result = Tapline.filter(automatic.fromData(sample("a", 0)), LOW_PASS);
        assertThatThrownBy(() -> result.samples().executeAndCollect(ALL)).hasStackTraceContaining("BATCH mode");
    }

    @Test
    void operatorsHaveStableUidsAndASetMaxParallelism() {
        StreamExecutionEnvironment job = job(Map.of());
        DataStream<Sample> once =
                Tapline.filter(job.fromData(sample("a", 0)).uid("in"), LOW_PASS).samples();
        FilteredStream thrice = Tapline.filter(Tapline.filter(once, LOW_PASS).blocks(), LOW_PASS);
        thrice.samples();
        thrice.uid("mine");
        List<StreamNode> nodes = List.copyOf(job.getStreamGraph().getStreamNodes());
        assertThat(nodes).extracting(StreamNode::getTransformationUID).doesNotContainNull();
        assertThat(nodes)
                .filteredOn(node -> node.getMaxParallelism() == 720)
                .extracting(StreamNode::getTransformationUID)
                .containsExactlyInAnyOrder("tapline", "tapline-2", "mine");
    }

    @Test
    void aUnionThatWouldBeDealtOutIsRefused() {
        StreamExecutionEnvironment job = job(Map.of());
        DataStream<Sample> narrow = job.fromData(sample("a", 0));
        DataStream<Sample> union = narrow.map(sample -> sample).union(narrow);
        assertThatThrownBy(() -> Tapline.filter(union, LOW_PASS)).hasMessageContaining("key the union by sensor");
        assertThat(Tapline.filter(union.keyBy(Sample::sensor), LOW_PASS).samples())
                .isNotNull();
    }
}
