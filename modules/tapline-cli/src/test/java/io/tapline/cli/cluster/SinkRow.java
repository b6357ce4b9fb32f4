package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapline.cli.run.Feed;
import io.tapline.cli.run.Topics;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;

/** A sample as it is read back from a sink. Each reader sorts by sensor and time, so that sinks can be compared. */
record SinkRow(String sensor, Instant time, double value, boolean edge, boolean filled) {
    private static final Comparator<SinkRow> ORDER =
            Comparator.comparing(SinkRow::sensor).thenComparing(SinkRow::time);

    /** Reads what is committed to the {@link Audit}'s topic. Each sensor's period dates the samples of its blocks. */
    static List<SinkRow> inKafka(String servers, ToLongFunction<String> periodMillis) {
        List<SinkRow> rows = new ArrayList<>();
        for (String message : Topics.read(servers, Audit.TOPIC)) {
            JsonNode output = Feed.parse(message);
            String sensor = output.get("sensor").asText();
            String flags = output.path("flags").toString();
            Instant time = Instant.ofEpochMilli(output.get("time").asLong());
            for (JsonNode value : output.has("values") ? output.get("values") : List.of(output.get("value"))) {
                rows.add(new SinkRow(sensor, time, value.asDouble(), flags.contains("edge"), flags.contains("filled")));
                time = time.plusMillis(periodMillis.applyAsLong(sensor));
            }
        }
        rows.sort(ORDER);
        return rows;
    }

    static List<SinkRow> inTable(Postgres database) throws SQLException {
        try (Connection connection = database.connect()) {
            return select(connection, "filtered");
        }
    }

    /** DuckDB shares no code with the writer. */
    static List<SinkRow> inParquet(Path folder) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:")) {
            return select(connection, "read_parquet('" + folder + "/**/*.parquet')");
        }
    }

    /** Names only the first difference, since the lists are long. */
    static void assertSame(String sink, List<SinkRow> rows, List<SinkRow> kafka) {
        for (int i = 0; i < Math.min(rows.size(), kafka.size()); i++) {
            assertThat(rows.get(i)).as("row %d of %s", i, sink).isEqualTo(kafka.get(i));
        }
        assertThat(rows.size()).as("the rows of %s", sink).isPositive().isEqualTo(kafka.size());
    }

    private static List<SinkRow> select(Connection connection, String from) throws SQLException {
        List<SinkRow> rows = new ArrayList<>();
        try (Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("SELECT sensor, time, value, edge, filled FROM " + from)) {
            while (row.next()) {
                Instant time = row.getObject(2, OffsetDateTime.class).toInstant();
                rows.add(new SinkRow(row.getString(1), time, row.getDouble(3), row.getBoolean(4), row.getBoolean(5)));
            }
        }
        rows.sort(ORDER);
        return rows;
    }
}
