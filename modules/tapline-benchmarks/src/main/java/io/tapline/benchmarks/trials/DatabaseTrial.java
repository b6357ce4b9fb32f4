package io.tapline.benchmarks.trials;

import io.tapline.embedded.ScratchFolder;
import io.tapline.pipeline.Destination;
import io.tapline.signal.Sample;
import io.tapline.sinks.jdbc.Database;
import io.tapline.sinks.jdbc.JdbcOutput;
import io.tapline.sinks.jdbc.SampleTable;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.stream.LongStream;
import org.apache.flink.connector.jdbc.JdbcConnectionOptions;
import org.apache.flink.connector.jdbc.JdbcExecutionOptions;
import org.apache.flink.connector.jdbc.core.datastream.sink.JdbcSink;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** The rows a second that go into an empty keyed table: from Tapline's sink, from the connector's, or from psql's copy of a file. */
final class DatabaseTrial implements Trial {
    private static final int ROWS = 1_000_000;

    private final String side;
    private final ScratchFolder folder = ScratchFolder.create();
    private final EmbeddedPostgres server;
    private final String url;
    private final JdbcOutput output;

    DatabaseTrial(String side) throws Exception {
        this.side = side;
        // The embedded server does not wait for its disk by default, as a user's does.
        server = EmbeddedPostgres.builder()
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("fsync", "on")
                .start();
        url = server.getJdbcUrl("postgres", "postgres");
        output = new JdbcOutput(
                new Database(url, null, null), new SampleTable("samples"), JdbcOutput.DEFAULT_BATCH_WAIT);
        if (side.equals("psql")) {
            Iterable<String> lines = () -> LongStream.range(0, ROWS)
                    .mapToObj(SinkRows::at)
                    .map(row ->
                            row.sensor() + "," + Instant.ofEpochSecond(0, row.timeNanos()) + "," + row.value() + ",f,f")
                    .iterator();
            Files.write(folder.path().resolve("rows.csv"), lines);
        }
        run();
    }

    @Override
    public double run() throws Exception {
        output.check(true, warning -> {});
        double rate = side.equals("psql")
                ? copy()
                : SinkRows.rate(ROWS, (samples, job) -> {
                    if (side.equals("tapline")) {
                        output.writeResults(samples, Destination.DEFAULT_NAME)
                                .orElseThrow()
                                .sinkTo(new DiscardingSink<>());
                    } else {
                        samples.sinkTo(connectorsSink(url));
                    }
                });
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            try (ResultSet count = sql.executeQuery("SELECT count(*) FROM samples")) {
                if (!count.next() || count.getInt(1) != ROWS) {
                    throw new IllegalStateException("the table does not have " + ROWS + " rows");
                }
            }
            // This leaves the server no work to do during another contender's turn.
            sql.execute("DROP TABLE samples");
            sql.execute("CHECKPOINT");
        }
        return rate;
    }

    @Override
    public void close() throws IOException {
        server.close();
        folder.close();
    }

    private double copy() throws IOException, InterruptedException {
        long start = System.nanoTime();
        new ProcessBuilder(
                        "psql",
                        "-h",
                        "localhost",
                        "-p",
                        String.valueOf(server.getPort()),
                        "-U",
                        "postgres",
                        "-c",
                        "\\copy samples FROM rows.csv CSV")
                .directory(folder.path().toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        return ROWS * 1e9 / (System.nanoTime() - start);
    }

    /** With the same batch size, and the driver's option that joins a batch's statements. */
    private static JdbcSink<Sample> connectorsSink(String url) {
        return JdbcSink.<Sample>builder()
                .withQueryStatement(
                        "INSERT INTO samples VALUES (?, ?, ?, ?, ?) ON CONFLICT (sensor, time) DO UPDATE SET value = excluded.value, edge = excluded.edge, filled = excluded.filled",
                        (statement, row) -> {
                            statement.setString(1, row.sensor());
                            statement.setTimestamp(2, Timestamp.from(Instant.ofEpochSecond(0, row.timeNanos())));
                            statement.setDouble(3, row.value());
                            statement.setBoolean(4, row.edge());
                            statement.setBoolean(5, row.filled());
                        })
                .withExecutionOptions(
                        JdbcExecutionOptions.builder().withBatchSize(10_000).build())
                .buildAtLeastOnce(new JdbcConnectionOptions.JdbcConnectionOptionsBuilder()
                        .withUrl(url + "&reWriteBatchedInserts=true")
                        .build());
    }
}
