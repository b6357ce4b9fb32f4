package io.tapline.sinks.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JdbcOutputTest {
    private static EmbeddedPostgres server;
    private static int tables;

    private final String table = "t" + ++tables;
    private final List<Reject> rejects = new ArrayList<>();

    @BeforeAll
    static void start() throws IOException {
        server = EmbeddedPostgres.start();
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    private static JdbcOutput output(String table, String database, String user) {
        return new JdbcOutput(
                new Database("jdbc:postgresql://localhost:" + server.getPort() + "/" + database, user, "s3cret"),
                new SampleTable(table),
                JdbcOutput.DEFAULT_BATCH_WAIT);
    }

    private void write(Sample... samples) throws InterruptedException {
        try (TableWriter writer = new TableWriter(output(table, "postgres", "postgres"))) {
            writer.write(List.of(samples), rejects::add);
        }
    }

    /** Returns the first cell of each row. An @ stands for this test's table. */
    private List<String> sql(String text) throws SQLException {
        try (Connection connection = server.getPostgresDatabase().getConnection();
                Statement statement = connection.createStatement()) {
            List<String> cells = new ArrayList<>();
            if (statement.execute(text.replace("@", table))) {
                for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
                    cells.add(rows.getString(1));
                }
            }
            return cells;
        }
    }

    private List<String> rows() throws SQLException {
        return sql(
                "SELECT concat_ws('|', sensor, time AT TIME ZONE 'UTC', value, edge, filled) FROM @ ORDER BY sensor COLLATE \"C\", time");
    }

    @Test
    void writesExactRowsWhateverTheNames() throws Exception {
        write(
                new Sample("x'); DROP TABLE t; --", 1_709_251_200_123_456_789L, 0.1 + 0.2, true, false),
                new Sample("{\"a\",NULL}\\", -1, Double.NEGATIVE_INFINITY, false, true),
                new Sample("NULL", 0, 1e-300));

        assertThat(rows())
                .containsExactly(
                        "NULL|1970-01-01 00:00:00|1e-300|f|f",
                        "x'); DROP TABLE t; --|2024-03-01 00:00:00.123456|0.30000000000000004|t|f",
                        "{\"a\",NULL}\\|1969-12-31 23:59:59.999999|-Infinity|f|t");
        assertThat(rejects).isEmpty();
    }

    @Test
    void theLaterOfTwoSamplesWithOneKeyWins() throws Exception {
        write(new Sample("a", 1000, 1), new Sample("b", 1000, 2));
        write(new Sample("a", 1001, 3), new Sample("a", 2000, 4), new Sample("a", 1999, 5));

        assertThat(sql("SELECT value FROM @ ORDER BY sensor, time")).containsExactly("5", "4", "2");
        assertThat(rejects).isEmpty();
    }

    @Test
    void rejectsOnlyTheRowsThatTheDatabaseRefuses() throws Exception {
        sql(
                "CREATE TABLE @ (note text, value float8 CHECK (value <> 13), time timestamptz, sensor text, edge bool, filled bool, UNIQUE (time, sensor))");
        String tooLong = new Random(1)
                .ints(1000, 0x4e00, 0x9fff)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        List<String> names = List.of("good", "nul\0", tooLong);

        write(IntStream.range(0, 300)
                .mapToObj(n -> new Sample(names.get(n % 3), n * 1000L, n / 3))
                .toArray(Sample[]::new));

        assertThat(sql("SELECT count(*) FROM @ WHERE sensor = 'good'")).containsExactly("99");
        assertThat(rejects).hasSize(201).doesNotHaveDuplicates().allMatch(reject -> reject.detail()
                .startsWith("the table " + table + " refuses the row: "));
        assertThat(rejects)
                .filteredOn(reject -> reject.sample().sensor().equals("good"))
                .singleElement()
                .satisfies(reject -> assertThat(reject.detail()).contains("check constraint"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time timestamptz, value float8, edge bool, filled bool                                        | needs a primary key or a unique index on (sensor, time)
            time timestamp, value float8, edge bool, filled bool, UNIQUE (sensor, time)                   | column 'time' of type timestamp with time zone, and has one of type timestamp without
            time timestamptz(3), value float8, edge bool, filled bool, UNIQUE (sensor, time)              | has one of type timestamp(3) with time zone
            time timestamptz(6), value float8, edge bool, filled bool, UNIQUE (sensor, time) DEFERRABLE   | which is not deferrable
            time timestamptz, value int, edge bool, filled bool, UNIQUE (sensor, time)                    | has one of type integer
            time timestamptz, value float8, UNIQUE (sensor, time)                                         | column 'edge' of type boolean, and has none
            time timestamptz, value float8, edge bool, filled bool, site text NOT NULL, UNIQUE (sensor, time) | null value in column "site"
            """)
    void aTableOfAnotherShapeStopsTheJob(String columns, String cause) throws Exception {
        sql("CREATE TABLE @ (sensor text, " + columns + ")");

        assertThatThrownBy(() -> write(new Sample("a", 0, 1)))
                .isInstanceOf(SuppressRestartsException.class)
                .cause()
                .hasMessageContaining(cause);
    }

    @Test
    void aWrongLoginOrAMissingRightIsFoundBeforeTheStart() throws Exception {
        write(new Sample("a", 0, 1));
        sql("CREATE ROLE reader LOGIN; GRANT SELECT ON @ TO reader");

        assertThatThrownBy(() -> output(table, "postgres", "reader").check(true, warning -> {}))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("permission denied; the login needs SELECT, INSERT and UPDATE");
        assertThatThrownBy(() -> output(table, "postgres", "nobody").check(true, warning -> {}))
                .hasMessageContaining("\"nobody\" does not exist")
                .hasMessageNotContaining("s3cret");
        assertThatThrownBy(() -> output(table, "absent", "postgres").check(true, warning -> {}))
                .hasMessageContaining("\"absent\" does not exist");
    }

    @Test
    void aUrlThatTheDriverCannotParseShowsNoPassword() {
        JdbcOutput output = new JdbcOutput(
                new Database("jdbc:postgresql://localhost:99999/db?password=s3 cret", null, null),
                new SampleTable(table),
                Duration.ZERO);

        assertThatThrownBy(() -> output.check(true, warning -> {}))
                .hasMessageContaining("localhost:99999")
                .hasMessageNotContaining("cret");
    }

    @Test
    void aMistakeInTlsIsNoOutage() {
        assertThat(SqlFailure.of(new SQLException("", "08006", new FileNotFoundException())))
                .isEqualTo(SqlFailure.SETUP);
        assertThat(SqlFailure.of(new SQLException("the hostname could not be verified", "08006")))
                .isEqualTo(SqlFailure.SETUP);
        assertThat(SqlFailure.of(new SQLException("", "08006", new EOFException())))
                .isEqualTo(SqlFailure.OUTAGE);
    }

    @Test
    void waitsForADatabaseThatTakesNoRows() throws Exception {
        sql("CREATE ROLE busy LOGIN; GRANT ALL ON SCHEMA public TO busy");
        try (TableWriter writer = new TableWriter(output(table, "postgres", "busy"))) {
            writer.write(List.of(new Sample("a", 0, 1)), rejects::add);
            sql("ALTER ROLE busy CONNECTION LIMIT 0");
            sql("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE usename = 'busy'");
            FutureTask<Void> writing = new FutureTask<>(() -> {
                writer.write(List.of(new Sample("a", 1000, 2)), rejects::add);
                return null;
            });
            new Thread(writing).start();

            assertThatThrownBy(() -> writing.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            sql("ALTER ROLE busy CONNECTION LIMIT -1");
            writing.get(1, TimeUnit.MINUTES);
        }

        assertThat(sql("SELECT value FROM @ ORDER BY time")).containsExactly("1", "2");
        assertThat(rejects).isEmpty();
    }

    @Test
    void parallelSubtasksShareANewTableAndEmitTheirRejects() throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(2);
        DataStream<Sample> samples =
                env.fromSequence(0, 24_999).map(n -> new Sample(n == 7 ? "\0" : "a", n * 1000, n), TaplineTypes.SAMPLE);

        List<Reject> refused = output("public.A \"b\"?", "postgres", "postgres")
                .writeResults(samples, "db")
                .orElseThrow()
                .executeAndCollect(10);

        assertThat(refused)
                .singleElement()
                .extracting(reject -> reject.sample().value())
                .isEqualTo(7.0);
        assertThat(sql("SELECT count(*) || ' ' || sum(value) FROM \"A \"\"b\"\"?\""))
                .containsExactly("24999 " + (24_999L * 25_000 / 2 - 7));
    }
}
