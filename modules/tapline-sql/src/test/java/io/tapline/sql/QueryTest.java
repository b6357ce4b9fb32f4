package io.tapline.sql;

import static io.tapline.sql.Signals.RULE;
import static io.tapline.sql.Signals.TAPS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.source.legacy.SourceFunction;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.util.CollectionUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Whole queries on a local cluster. */
@Timeout(300)
class QueryTest {
    private static final int SENSORS = 8;
    private static final int LENGTH = 400;
    private static final TypeInformation<Row> READING = Types.ROW_NAMED(
            new String[] {"id", "device", "ts", "x"}, Types.LONG, Types.STRING, Types.INSTANT, Types.DOUBLE);
    private static final String FILTER = "SELECT * FROM TAPLINE(input => TABLE readings PARTITION BY device,"
            + " time_column => DESCRIPTOR(ts), value_columns => DESCRIPTOR(%s), rule => '%s')";

    private static final Queue<Row> OUTPUT = new ConcurrentLinkedQueue<>();
    private static final Set<Long> FAILURES = ConcurrentHashMap.newKeySet();
    private static final Semaphore SENT = new Semaphore(0);

    @TempDir
    Path folder;

    private StreamExecutionEnvironment job;
    private StreamTableEnvironment tables;

    private void begin(int parallelism, Map<String, String> settings) {
        job = StreamExecutionEnvironment.createLocalEnvironment(parallelism, Configuration.fromMap(settings));
        tables = StreamTableEnvironment.create(job);
        tables.executeSql("CREATE FUNCTION TAPLINE AS 'io.tapline.sql.TaplineFunction'");
    }

    private Table filter(DataStream<Row> readings) {
        tables.createTemporaryView(
                "readings",
                readings,
                Schema.newBuilder()
                        .column("id", "BIGINT")
                        .column("device", "STRING")
                        .column("ts", "TIMESTAMP_LTZ(3)")
                        .column("x", "DOUBLE")
                        .watermark("ts", "SOURCE_WATERMARK()")
                        .build());
        return tables.sqlQuery(FILTER.formatted("x", RULE));
    }

    private JobClient start(SourceFunction<Row> source, String uid) throws Exception {
        tables.toDataStream(filter(job.addSource(source, READING).uid(uid))).map(row -> OUTPUT.add(row));
        return job.executeAsync();
    }

    private static List<Row> rowsOf(Table table) {
        return CollectionUtil.iteratorToList(table.execute().collect());
    }

    /** Sensors take turns, and each swaps its samples in pairs. */
    private static Row reading(long id) {
        int sensor = (int) (id % SENSORS);
        int n = (int) (id / SENSORS) ^ 1;
        return Row.of(id, "s" + sensor, Instant.ofEpochMilli(100L * n), Signals.noise(sensor, LENGTH)[n]);
    }

    private static void assertWholeAndExact(List<Row> rows) {
        assertWholeAndExact(rows, 0);
    }

    private static void assertWholeAndExact(List<Row> rows, int firstPosition) {
        assertThat(rows.stream()
                        .mapToLong(row -> row.<Long>getFieldAs("id"))
                        .sorted()
                        .toArray())
                .isEqualTo(LongStream.range(0, SENSORS * LENGTH)
                        .filter(id -> (id / SENSORS ^ 1) >= firstPosition)
                        .toArray());
        for (Row row : rows) {
            long id = row.getFieldAs("id");
            Row sent = reading(id);
            assertThat(new Object[] {row.getField("device"), row.getField("ts"), row.getField("rejected")})
                    .containsExactly(sent.getField(1), sent.getField(2), null);
            double expected = Signals.sum(TAPS, Signals.noise(id % SENSORS, LENGTH), (int) (id / SENSORS) ^ 1);
            assertThat(row.<Double>getFieldAs("x")).isCloseTo(expected, within(1e-12));
        }
    }

    @Test
    void rowsComeOutOnceAndExactThroughFailures() {
        FAILURES.addAll(List.of(70L, 1500L, 2900L));
        begin(
                2,
                Map.of(
                        "execution.checkpointing.interval", "20ms",
                        "restart-strategy.type", "fixed-delay",
                        "restart-strategy.fixed-delay.attempts", "3",
                        "restart-strategy.fixed-delay.delay", "0s",
                        "table.exec.state.ttl", "1ms"));
        DataGeneratorSource<Row> source = new DataGeneratorSource<>(
                id -> {
                    if (FAILURES.remove(id)) {
                        throw new IllegalStateException("killed");
                    }
                    return reading(id);
                },
                SENSORS * LENGTH,
                RateLimiterStrategy.perCheckpoint(333),
                READING);

        assertWholeAndExact(rowsOf(filter(job.fromSource(source, WatermarkStrategy.noWatermarks(), "readings")
                .setParallelism(1))));
        assertThat(FAILURES).isEmpty();
    }

    @Test
    void waitingRowsSurviveRescalingOntoRocksDbAndDrainEmitsThem() throws Exception {
        OUTPUT.clear();
        int cut = SENSORS * 201;
        begin(1, Map.of());
        String savepoint = stop(start(new Feed(0, cut, 0), "first"), false);
        assertThat(OUTPUT).hasSizeBetween(1, cut - 3 * SENSORS);

        begin(
                3,
                Map.of(
                        "state.backend.type", "rocksdb",
                        "execution.state-recovery.path", savepoint,
                        "execution.state-recovery.ignore-unclaimed-state", "true"));
        stop(start(new Feed(cut, SENSORS * LENGTH, 0), "second"), true);
        assertWholeAndExact(new ArrayList<>(OUTPUT));
    }

    /** It is the first savepoint of the test above. Never write it again: users have such savepoints. */
    @Test
    void aSavepointOfFormat1CarriesOn() throws Exception {
        OUTPUT.clear();
        String savepoint =
                Path.of("src/test/resources/savepoints/format-1").toUri().toString();
        begin(2, Map.of("execution.state-recovery.path", savepoint));
        stop(start(new Feed(SENSORS * 201, SENSORS * LENGTH, 0), "first"), true);
        assertWholeAndExact(new ArrayList<>(OUTPUT), 200 - TAPS.length / 2);
    }

    @Test
    void theWatermarkEndsTheSegmentsOfSilentSensors() throws Exception {
        OUTPUT.clear();
        begin(1, Map.of());
        stop(start(new Feed(0, SENSORS * LENGTH, 2), "feed"), false);
        assertWholeAndExact(new ArrayList<>(OUTPUT));
    }

    private String stop(JobClient client, boolean drain) throws Exception {
        SENT.acquire();
        while (true) {
            try {
                return client.stopWithSavepoint(drain, folder.toUri().toString(), SavepointFormatType.CANONICAL)
                        .get();
            } catch (ExecutionException e) {
                // The source can be done before the other tasks have started.
                assertThat(e).hasStackTraceContaining("Not all required tasks are currently running");
                Thread.sleep(50);
            }
        }
    }

    @Test
    void eachTypeIsKeptAndEachFaultIsNamedInItsRow() {
        begin(1, Map.of());
        // VALUES would be a union, whose rows race, and either of the two at 100 could be the duplicate.
        tables.createTemporaryView(
                "v",
                job.fromData(
                        Types.ROW_NAMED(
                                new String[] {"id", "millis", "i", "d"},
                                Types.INT,
                                Types.LONG,
                                Types.INT,
                                Types.STRING),
                        Row.of(1, 0L, 1, "1.2"),
                        Row.of(2, 100L, 100, "99.0"),
                        Row.of(3, 200L, null, "-99.0"),
                        Row.of(4, 300L, 3, "0.0"),
                        Row.of(5, 100L, 100, "99.0"),
                        Row.of(6, null, 6, "6.0"),
                        Row.of(7, 99999999999999L, 7, "7.0")));
        tables.executeSql("""
                CREATE VIEW readings AS
                SELECT id, CAST(NULL AS STRING) AS device, TO_TIMESTAMP_LTZ(millis, 3) AS ts, CAST(i AS TINYINT) AS i,
                  CAST(d AS DECIMAL(3, 1)) AS d, ARRAY[CAST(i AS FLOAT), CAST(0.5 AS FLOAT)] AS block, 7 AS other,
                  MAP['k', ROW(id, 'é')] AS nested, PROCTIME() AS now
                FROM v""");
        String rules = "[{sensors: \"*/block\", type: taps, taps: [2], rate: 20},"
                + " {sensors: [\"*/i\", \"*/d\"], type: taps, taps: [2], rate: 10}]";

        List<Row> rows = rowsOf(tables.sqlQuery(FILTER.formatted("i, d, block, other", rules)));

        rows.sort(Comparator.comparing(row -> row.<Integer>getFieldAs("id")));
        assertThat(rows)
                .map(row ->
                        Row.of(row.getField("i"), row.getField("d"), row.getField("block"), row.getField("rejected")))
                .containsExactly(
                        typed(2, "2.4", 2f, 1f, "no-filter: other"),
                        typed(127, "99.9", 200f, 1f, "no-filter: other"),
                        typed(null, "-99.9", null, 1f, "invalid-value: block, i; no-filter: other"),
                        typed(6, "0.0", 6f, 1f, "no-filter: other"),
                        typed(100, "99.0", 100f, 0.5f, "duplicate"),
                        typed(6, "6.0", 6f, 0.5f, "malformed"),
                        typed(7, "7.0", 7f, 0.5f, "malformed"));
        for (Row row : rows) {
            assertThat(row.getField("nested")).isEqualTo(Map.of("k", Row.of(row.getField("id"), "é")));
            assertThat(row.getField("other")).isEqualTo(7);
            assertThat(row.getField("now")).isInstanceOf(Instant.class);
        }
    }

    private static Row typed(Integer i, String d, Float first, Float second, String rejected) {
        return Row.of(i == null ? null : i.byteValue(), new BigDecimal(d), new Float[] {first, second}, rejected);
    }

    @Test
    void oneCallTakesTheOutputOfAnotherAndNeedsNoPartition() {
        begin(2, Map.of());
        tables.executeSql("""
                CREATE VIEW readings AS SELECT CAST(ts AS TIMESTAMP(9)) AS ts, CAST(x AS DOUBLE) AS x FROM (VALUES
                  ('2025-01-01 00:00:00.000001', 1), ('2025-01-01 00:00:00.000002', 2)) AS v(ts, x)""");
        String call = "SELECT * FROM TAPLINE(input => TABLE %s, time_column => DESCRIPTOR(ts), uid => '%<s',"
                + " value_columns => DESCRIPTOR(x), rule => '{type: taps, taps: [1, 1, 1], rate: 1000kHz}')";
        tables.executeSql("CREATE VIEW once AS " + call.formatted("readings"));

        assertThat(rowsOf(tables.sqlQuery("SELECT x, rejected, rejected0 FROM (" + call.formatted("once") + ")")))
                .containsExactly(Row.of(13.0, null, null), Row.of(14.0, null, null));
    }

    /** Sends some readings, then a watermark for each of some hours, and stays. */
    private static final class Feed implements SourceFunction<Row> {
        private static final long serialVersionUID = 1L;

        private final int from;
        private final int to;
        private final int hours;
        private volatile boolean stopped;

        Feed(int from, int to, int hours) {
            this.from = from;
            this.to = to;
            this.hours = hours;
        }

        @Override
        public void run(SourceContext<Row> context) throws InterruptedException {
            synchronized (context.getCheckpointLock()) {
                LongStream.range(from, to).mapToObj(QueryTest::reading).forEach(context::collect);
                LongStream.rangeClosed(1, hours)
                        .forEach(hour -> context.emitWatermark(new Watermark(hour * 3_600_000)));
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
