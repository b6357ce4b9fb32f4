package io.tapline.sinks.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.flink.internal.TaplineTypes;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.pipeline.file.PartFolder;
import io.tapline.pipeline.file.Partitioning;
import io.tapline.signal.Sample;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DuckDB reads the files back. It shares no code with the writer. */
class ParquetOutputTest {
    private static final long MIDNIGHT = 1_709_251_200_000_000_000L;
    private static final long DAY = TimeUnit.DAYS.toNanos(1);
    private static final int ROWS = 800_000;

    @TempDir
    Path folder;

    private String query(String text) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                ResultSet row =
                        connection.createStatement().executeQuery(text.replace("@", "'" + folder + "/**/*.parquet'"))) {
            row.next();
            return row.getString(1);
        }
    }

    /** Forty sensors take turns, each at another day of a backlog that is larger than the writer may hold. */
    @Test
    void writesABacklogOfManyDaysExactlyAndIntoFewFiles() throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(1);
        env.getConfig().enableObjectReuse();
        DataStream<Sample> samples = env.fromSequence(0, ROWS - 1)
                .map(
                        n -> new Sample(
                                "k\u00fchl-" + n % 40,
                                MIDNIGHT + n % 40 * DAY + n * 1000 + 999,
                                n / 3.0,
                                n % 2 == 0,
                                n % 5 == 0),
                        TaplineTypes.SAMPLE);
        new ParquetOutput(new PartFolder(FilePaths.resolve(folder, ""), Partitioning.DAY))
                .writeResults(samples, "lake");
        env.execute();

        assertThat(
                        query(
                                "SELECT string_agg(column_name || ' ' || column_type, ', ') FROM (DESCRIBE FROM read_parquet(@, hive_partitioning = false))"))
                .isEqualTo("sensor VARCHAR, time TIMESTAMP WITH TIME ZONE, value DOUBLE, edge BOOLEAN, filled BOOLEAN");
        assertThat(query("SELECT count(*) FROM @")).isEqualTo(String.valueOf(ROWS));
        assertThat(
                        query(
                                "SELECT count(DISTINCT n) FROM read_parquet(@, hive_partitioning = true) JOIN range("
                                        + ROWS + ") r(n) ON value = n::DOUBLE / 3"
                                        + " WHERE sensor = 'k\u00fchl-' || n % 40 AND epoch_us(time) = "
                                        + MIDNIGHT / 1000 + " + n % 40 * 86400000000 + n"
                                        + " AND day = DATE '2024-03-01' + (n % 40)::INT AND edge = (n % 2 = 0) AND filled = (n % 5 = 0)"))
                .isEqualTo(String.valueOf(ROWS));
        assertThat(query("SELECT string_agg(DISTINCT compression) FROM parquet_metadata(@)"))
                .isEqualTo("ZSTD");
        assertThat(Integer.parseInt(query("SELECT count(*) FROM glob(@)"))).isBetween(41, 80);
    }
}
