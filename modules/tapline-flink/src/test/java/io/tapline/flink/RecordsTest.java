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
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.RichFilterFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class RecordsTest {
    private static final InMemoryReporter METRICS = InMemoryReporter.create();

    @RegisterExtension
    static final MiniClusterExtension CLUSTER = new MiniClusterExtension(new MiniClusterResourceConfiguration.Builder()
            .setConfiguration(
                    METRICS.addToConfiguration(Configuration.fromMap(Map.of("rest.bind-address", "localhost"))))
            .setNumberSlotsPerTaskManager(4)
            .build());

    private static final Map<String, Motion> SEEN = new ConcurrentHashMap<>();
    private static final int ALL = 1_000_000;
    private static final FirFilter SUM = FirFilter.of(1000, 1, 1, 1);
    private static final RecordFields<Motion> MOTION = RecordFields.<Motion>of(
                    m -> m.device, m -> m.millis, MILLISECONDS)
            .value("x", m -> m.x)
            .value("y", m -> m.y);

    public static final class Motion {
        public String device;
        public long millis;
        public int number;
        public double x;
        public double y;
    }

    public record Packet(String device, long millis, short[] wave, Float slow, int battery) {}

    @BeforeEach
    void forget() {
        SEEN.clear();
    }

    private static StreamExecutionEnvironment job(Map<String, String> settings) {
        Configuration configuration =
                Configuration.fromMap(Map.of("pipeline.generic-types", "false", "parallelism.default", "2"));
        settings.forEach(configuration::setString);
        return StreamExecutionEnvironment.getExecutionEnvironment(configuration);
    }

    private static Motion motion(String device, int n) {
        Motion motion = new Motion();
        motion.device = device;
        motion.number = n;
        motion.millis = sample(device, n).timeNanos() / MS;
        motion.x = sample(device + "/x", n).value();
        motion.y = sample(device + "/y", n).value();
        return motion;
    }

    private static FilteredRecords<Motion> smooth(DataStream<Motion> input, FilterRules rules) {
        return Tapline.filterRecords(
                input,
                MOTION,
                (m, out) -> {
                    m.x = out.replace("x", m.x);
                    m.y = out.replace("y", m.y);
                    return m;
                },
                rules);
    }

    private static StreamOptions.Builder shortWait() {
        return StreamOptions.builder().maxDisorder(Duration.ofMillis(30));
    }

    private static FilterRules twoRules() {
        return FilterRules.builder()
                .add("*/x", LOW_PASS, shortWait().build())
                .add("*/y", SUM, shortWait().build())
                .build();
    }

    private static void assertSeenFiltered(String device, int count) {
        List<Sample> output = SEEN.values().stream()
                .sorted(Comparator.comparing(m -> m.number))
                .flatMap(m -> Stream.of(
                        new Sample(m.device + "/x", m.millis * MS, m.x),
                        new Sample(m.device + "/y", m.millis * MS, m.y)))
                .toList();
        assertFiltered(output, LOW_PASS, samples(device + "/x", 0, count));
        assertFiltered(output, SUM, samples(device + "/y", 0, count));
    }

    /** Fails unless a device's records come once each and in order, by a count that is part of the checkpoints. */
    private static final class Audit extends RichFilterFunction<Motion> {
        @Override
        public boolean filter(Motion motion) throws Exception {
            ValueState<Integer> next = getRuntimeContext().getState(new ValueStateDescriptor<>("next", Types.INT));
            assertThat(motion.number).isEqualTo(next.value() == null ? 0 : next.value());
            next.update(motion.number + 1);
            SEEN.put(motion.device + motion.number, motion);
            return false;
        }
    }

    private static void audit(FilteredRecords<Motion> output) {
        output.keyBy(m -> m.device).filter(new Audit()).uid("audit");
    }

    /** Reuses its one object. If it is doomed, it is slow, and fails soon after a checkpoint that has some output. */
    private static final class Feed implements MapFunction<Long, Motion>, CheckpointListener {
        private final boolean doomed;
        private transient Motion reused;
        private int checkpoints;
        private int since;

        Feed(boolean doomed) {
            this.doomed = doomed;
        }

        @Override
        public Motion map(Long i) throws InterruptedException {
            Thread.sleep(doomed ? 2 : 0);
            if (checkpoints >= 2 && ++since == 37) {
                throw new IllegalStateException("killed");
            }
            Motion next = motion("s" + i % 5, (int) (i / 5));
            reused = reused == null ? new Motion() : reused;
            reused.device = next.device;
            reused.number = next.number;
            reused.millis = next.millis;
            reused.x = next.x;
            reused.y = next.y;
            return reused;
        }

        @Override
        public void notifyCheckpointComplete(long id) {
            checkpoints += doomed && !SEEN.isEmpty() ? 1 : 0;
        }
    }

    private static void run(Map<String, String> settings, boolean doomed) throws Exception {
        StreamExecutionEnvironment job = job(settings);
        audit(smooth(
                job.fromSequence(0, 39_999)
                        .uid("numbers")
                        .setParallelism(1)
                        .map(new Feed(doomed))
                        .setParallelism(1),
                twoRules()));
        job.execute();
    }

    @ParameterizedTest
    @CsvSource({"hashmap, true, 1, 3", "rocksdb, false, 3, 2"})
    void aKillAndARescaleLoseAndDoubleNothing(
            String backend, String unaligned, String before, String after, @TempDir Path folder) throws Exception {
        Map<String, String> settings = new HashMap<>(Map.of(
                "state.backend.type",
                backend,
                "pipeline.object-reuse",
                "true",
                "parallelism.default",
                before,
                "restart-strategy.type",
                "none",
                "execution.checkpointing.dir",
                folder.toUri().toString(),
                "execution.checkpointing.interval",
                "200ms",
                "execution.checkpointing.unaligned.enabled",
                unaligned,
                "execution.checkpointing.externalized-checkpoint-retention",
                "RETAIN_ON_CANCELLATION"));
        assertThatThrownBy(() -> run(settings, true)).hasRootCauseMessage("killed");
        try (Stream<Path> files = Files.find(folder, 3, (path, attributes) -> path.endsWith("_metadata"))) {
            Path latest = files.max(Comparator.comparing(path -> path.toFile().lastModified()))
                    .orElseThrow();
            settings.put("execution.state-recovery.path", latest.getParent().toString());
        }
        settings.put("parallelism.default", after);

        run(settings, false);

        for (int device = 0; device < 5; device++) {
            assertSeenFiltered("s" + device, 8000);
        }
    }

    @Test
    void aWindowAfterTheFilterLosesNoRecord() throws Exception {
        DataStream<Motion> input = job(Map.of("pipeline.auto-watermark-interval", "1ms"))
                .fromSequence(0, 2999)
                .setParallelism(1)
                .map(i -> {
                    Thread.sleep(i % 5 == 0 ? 1 : 0);
                    return motion("s" + i % 3, (int) (i / 3));
                })
                .setParallelism(1)
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Motion>forMonotonousTimestamps()
                        .withTimestampAssigner((motion, previous) -> motion.millis));

        List<Integer> windows = smooth(input, twoRules())
                .map(motion -> 1)
                .windowAll(TumblingEventTimeWindows.of(Duration.ofMillis(10)))
                .reduce(Integer::sum)
                .executeAndCollect(ALL);

        assertThat(windows).hasSize(100).containsOnly(30);
    }

    @Test
    void silenceEndsASensorsWaitAndTheMetricsCountThoseThatWait() throws Exception {
        StreamExecutionEnvironment job = job(Map.of("parallelism.default", "1"));
        DataStream<Motion> input = job.fromSource(
                        new DataGeneratorSource<>(
                                i -> i, Long.MAX_VALUE, RateLimiterStrategy.perSecond(10), Types.LONG),
                        WatermarkStrategy.noWatermarks(),
                        "ticks")
                .flatMap(
                        (tick, out) -> {
                            for (int n = 0; tick == 0 && n < 100; n++) {
                                out.collect(motion("patient", n));
                                out.collect(motion("brief", n));
                            }
                        },
                        Types.POJO(Motion.class));
        StreamOptions brief = shortWait().idleTimeout(Duration.ofSeconds(1)).build();
        audit(smooth(
                input,
                FilterRules.builder()
                        .add("brief/x", LOW_PASS, brief)
                        .add("brief/y", SUM, brief)
                        .add("*", LOW_PASS, shortWait().build())
                        .build()));
        long delay = LOW_PASS.taps().length / 2;

        JobClient client = job.executeAsync();
        try {
            while (SEEN.size() < 200 - delay || gauge(client, "waitingRecords") != delay) {
                Thread.sleep(50);
            }
            assertThat(gauge(client, "waitingBytes")).isBetween(40 * delay, 1000 * delay);
            assertThat(gauge(client, "liveSensors")).isEqualTo(1);
        } finally {
            client.cancel().get();
        }
        assertSeenFiltered("brief", 100);
    }

    private static long gauge(JobClient client, String name) {
        return (Long) ((Gauge<?>) METRICS.findMetric(client.getJobID(), name).orElseThrow()).getValue();
    }

    private static FilteredRecords<Packet> packets(Map<String, String> settings, Packet... packets) {
        RecordFields<Packet> fields = RecordFields.of(Packet::device, Packet::millis, MILLISECONDS)
                .block("wave", Packet::wave)
                .optionalValue("slow", Packet::slow)
                .value("battery", Packet::battery);
        FilterRules rules = FilterRules.builder()
                .add("*/wave", SUM)
                .add("*/slow", FirFilter.of(250, 0.5))
                .build();
        return Tapline.filterRecords(
                job(settings).fromData(packets),
                fields,
                (p, out) -> new Packet(
                        p.device(),
                        p.millis(),
                        out.replace("wave", p.wave()),
                        out.replace("slow", p.slow()),
                        out.replace("battery", p.battery())),
                rules);
    }

    @Test
    void fieldsComeBackInTheirOwnTypesAndRejectedRecordsApart() throws Exception {
        Packet[] input = {
            new Packet("p", 2, new short[] {3, 4}, null, 98),
            new Packet("p", 2, new short[] {7, 7}, null, 50),
            new Packet("p", 0, new short[] {1, 2}, 3f, 99),
            new Packet(null, 4, new short[] {7, 7}, null, 50),
            new Packet("p", 4, new short[] {5, 20_000}, 5f, 97)
        };

        assertThat(packets(Map.of(), input).executeAndCollect(ALL))
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactly(
                        new Packet("p", 0, new short[] {4, 6}, 1.5f, 99),
                        new Packet("p", 2, new short[] {9, 12}, null, 98),
                        new Packet("p", 4, new short[] {20_009, Short.MAX_VALUE}, 2.5f, 97));
        assertThat(packets(Map.of(), input).rejectedRecords().executeAndCollect(ALL))
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactly(input[1]);
        assertThat(packets(Map.of(), input).rejects().executeAndCollect(ALL))
                .extracting(Reject::reason)
                .containsExactlyInAnyOrder(RejectReason.DUPLICATE, RejectReason.DUPLICATE, RejectReason.MALFORMED);
    }

    @Test
    void beyondTheLimitOfSensorsRecordsPassUnchangedAndAreReported() throws Exception {
        Map<String, String> settings = Map.of("tapline.max-sensors", "1", "parallelism.default", "1");
        Packet[] input = {new Packet("p", 0, new short[] {1}, null, 9), new Packet("q", 0, new short[] {1}, null, 9)};

        assertThat(packets(settings, input).executeAndCollect(ALL))
                .extracting(packet -> packet.device() + packet.wave()[0])
                .containsExactlyInAnyOrder("p3", "q1");
        assertThat(packets(settings, input).rejects().executeAndCollect(ALL))
                .singleElement()
                .satisfies(reject -> assertThat(reject.sample().sensor() + reject.detail())
                        .contains("q/wave", "tapline.max-sensors"));
    }

    @Test
    void blocksOfSamplesMayBeOfOtherTypes() throws Exception {
        DataStream<Packet> packets = job(Map.of()).fromData(new Packet("p", 0, new short[] {1, 2}, null, 9));
        Fields<Packet> fields = Fields.blocks(Packet::device, Packet::millis, MILLISECONDS, Packet::wave);

        assertThat(Tapline.filter(packets, fields, SUM).samples().executeAndCollect(ALL))
                .extracting(Sample::value)
                .containsExactly(4.0, 5.0);
    }

    @Test
    void mistakesAreRefusedWhileTheJobIsBuilt() {
        DataStream<Motion> input = job(Map.of()).fromData(motion("s", 0));

        assertThatThrownBy(() -> Tapline.filterRecords(
                        input, MOTION, (m, out) -> m, Stages.at(1000).resample(10)))
                .hasMessageContaining("resample");
        DataStream<Motion> cramped = job(Map.of("tapline.max-waiting", "64")).fromData(motion("s", 0));
        assertThatThrownBy(() -> Tapline.filterRecords(
                        cramped, MOTION, (m, out) -> m, Stages.at(1000).median(3)))
                .hasMessageContaining("tapline.max-waiting must be 1kb or more");
        assertThatThrownBy(() -> MOTION.value("x", m -> m.y)).hasMessage("two fields have the name 'x'");
    }
}
