package io.tapline.sinks.jdbc;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.Sample;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The table of samples, and the SQL for it.
 *
 * @param name {@code table} or {@code schema.table}, spelled as the database's catalog has it
 */
public record SampleTable(String name) implements Serializable {
    private static final int LONGEST_NAME_BYTES = 63;

    /** The types that each column may have. The first is that of a new table. */
    private static final List<Map.Entry<String, List<String>>> COLUMNS = List.of(
            Map.entry("sensor", List.of("text", "character varying")),
            Map.entry("time", List.of("timestamp with time zone")),
            Map.entry("value", List.of("double precision", "real", "numeric")),
            Map.entry("edge", List.of("boolean")),
            Map.entry("filled", List.of("boolean")));

    /** Checks the name, since PostgreSQL would shorten a long one without an error. */
    public SampleTable {
        if (!name.matches("[^.\\p{Cntrl}]+(\\.[^.\\p{Cntrl}]+)?")
                || Stream.of(name.split("\\.", -1))
                        .anyMatch(part -> part.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME_BYTES)) {
            throw new InvalidInputException(
                    "must be TABLE or SCHEMA.TABLE, each of up to " + LONGEST_NAME_BYTES + " bytes");
        }
    }

    String createStatement() {
        return "CREATE TABLE IF NOT EXISTS " + quoted()
                + " (sensor text NOT NULL, time timestamptz NOT NULL, value double precision NOT NULL,"
                + " edge boolean NOT NULL, filled boolean NOT NULL, PRIMARY KEY (sensor, time));";
    }

    /** Creates the table if there is none, and throws unless the login can write samples into it. */
    void prepare(Connection connection) throws SQLException {
        if (columnTypes(connection).isEmpty()) {
            create(connection);
        }
        Map<String, String> types = columnTypes(connection);
        for (Map.Entry<String, List<String>> column : COLUMNS) {
            String type = types.get(column.getKey());
            if (type == null || !column.getValue().contains(type)) {
                throw new SQLException(
                        "it needs a column '" + column.getKey() + "' of type "
                                + column.getValue().get(0)
                                + (type == null ? ", and has none of that name" : ", and has one of type " + type),
                        SqlFailure.WRONG_TYPE);
            }
        }
        // The server checks the rights and the unique key even for no rows.
        upsert(connection, List.of());
    }

    /**
     * Writes the samples in one statement, with an array for each column. The server refuses it if two have one key.
     * It succeeds or fails as a whole, so a refused batch can be tried again in halves.
     */
    void upsert(Connection connection, List<Sample> samples) throws SQLException {
        int count = samples.size();
        String[] sensors = new String[count];
        long[] micros = new long[count];
        double[] values = new double[count];
        boolean[] edges = new boolean[count];
        boolean[] filled = new boolean[count];
        for (int i = 0; i < count; i++) {
            Sample sample = samples.get(i);
            sensors[i] = sample.sensor();
            micros[i] = micros(sample);
            values[i] = sample.value();
            edges[i] = sample.edge();
            filled[i] = sample.filled();
        }
        try (PreparedStatement upsert = connection.prepareStatement(
                "INSERT INTO " + quoted() + " (sensor, time, value, edge, filled)"
                        + " SELECT s, timestamptz 'epoch' + t * interval '1 microsecond', v, e, f"
                        + " FROM unnest(?::text[], ?::int8[], ?::float8[], ?::bool[], ?::bool[]) AS batch (s, t, v, e, f)"
                        + " ON CONFLICT (sensor, time) DO UPDATE SET value = excluded.value, edge = excluded.edge, filled = excluded.filled")) {
            int index = 1;
            for (Object column : List.<Object>of(sensors, micros, values, edges, filled)) {
                upsert.setObject(index++, column);
            }
            upsert.executeUpdate();
        }
    }

    static long micros(Sample sample) {
        return Math.floorDiv(sample.timeNanos(), 1000);
    }

    private void create(Connection connection) throws SQLException {
        try (Statement create = connection.createStatement()) {
            create.execute(createStatement());
        } catch (SQLException e) {
            // Subtasks start at the same time, and IF NOT EXISTS does not guard against another that is creating it.
            if (columnTypes(connection).isEmpty()) {
                throw new SQLException(
                        "it does not exist, and cannot be created: " + SqlFailure.describe(e),
                        e.getSQLState(),
                        e.getCause());
            }
        }
    }

    /** Returns nothing if the table does not exist. A time that is coarser than microseconds is another type, since it would merge rows. */
    private Map<String, String> columnTypes(Connection connection) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement(
                "SELECT attname, format_type(atttypid, CASE WHEN attname = 'time' THEN NULLIF(atttypmod, 6) END)"
                        + " FROM pg_attribute WHERE attrelid = to_regclass(?) AND NOT attisdropped")) {
            query.setString(1, quoted());
            Map<String, String> types = new HashMap<>();
            try (ResultSet columns = query.executeQuery()) {
                while (columns.next()) {
                    types.put(columns.getString(1), columns.getString(2));
                }
            }
            return types;
        }
    }

    private String quoted() {
        return '"' + name.replace("\"", "\"\"").replace(".", "\".\"") + '"';
    }
}
