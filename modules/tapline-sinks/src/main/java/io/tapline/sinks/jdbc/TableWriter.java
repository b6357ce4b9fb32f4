package io.tapline.sinks.jdbc;

import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.text.Text;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.connector.jdbc.datasource.connections.JdbcConnectionProvider;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes batches of samples into the table. It waits for a database that is away, and finds the rows that it refuses. */
final class TableWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    /** With these codes a text is too long or cannot be encoded, so the sensor's name is at fault and not the one row. */
    private static final Set<String> BAD_NAME = Set.of("22001", "22021", "22P05", "54000");

    private final JdbcOutput output;
    private final JdbcConnectionProvider connections;
    private @Nullable Connection connection;

    TableWriter(JdbcOutput output) {
        this.output = output;
        connections = output.database().newConnectionProvider();
    }

    /** Connects and prepares the table, unless that is done. */
    Connection connect() throws SQLException {
        if (connection == null) {
            try {
                Connection fresh = connections.reestablishConnection();
                output.table().prepare(fresh);
                connection = fresh;
            } catch (ClassNotFoundException e) {
                throw new SQLException("PostgreSQL's driver is missing", e);
            }
        }
        return connection;
    }

    /** Returns when each sample is committed or has been passed to {@code rejects}. Of two with one key, the later wins. */
    void write(List<Sample> samples, Consumer<Reject> rejects) throws InterruptedException {
        write(samples, new HashMap<>(), rejects);
    }

    /** The server does not say which row it refuses, so a refused batch is halved until the row is alone. */
    private void write(List<Sample> all, Map<String, String> badNames, Consumer<Reject> rejects)
            throws InterruptedException {
        List<Sample> samples = badNames.isEmpty()
                ? all
                : all.stream()
                        .filter(sample -> !badNames.containsKey(sample.sensor()))
                        .toList();
        if (samples.size() < all.size()) {
            all.forEach(sample -> Optional.ofNullable(badNames.get(sample.sensor()))
                    .ifPresent(why -> rejects.accept(reject(sample, why))));
        }
        SQLException refusal = samples.isEmpty() ? null : upsert(samples);
        if (refusal != null && samples.size() > 1) {
            write(samples.subList(0, samples.size() / 2), badNames, rejects);
            write(samples.subList(samples.size() / 2, samples.size()), badNames, rejects);
        } else if (refusal != null) {
            rejects.accept(reject(samples.get(0), SqlFailure.describe(refusal)));
            if (BAD_NAME.contains(refusal.getSQLState())) {
                badNames.put(samples.get(0).sensor(), SqlFailure.describe(refusal));
            }
        }
    }

    /** Returns null once the rows are committed, and else the error with which the database refuses one of them. */
    private @Nullable SQLException upsert(List<Sample> samples) throws InterruptedException {
        boolean isWaiting = false;
        for (long pause = FIRST_PAUSE.toMillis(); ; pause = Math.min(2 * pause, LONGEST_PAUSE.toMillis())) {
            try {
                output.table().upsert(connect(), samples);
                if (isWaiting) {
                    LOG.warn("the {} takes rows again", output.describe());
                }
                return null;
            } catch (SQLException e) {
                SqlFailure failure = SqlFailure.of(e);
                if (failure == SqlFailure.CONTENT && connection != null) {
                    return e;
                }
                if (failure != SqlFailure.OUTAGE) {
                    throw new SuppressRestartsException(output.cannotWrite(e));
                }
                if (!isWaiting) {
                    LOG.warn("the job waits for the {}: {}", output.describe(), SqlFailure.describe(e));
                }
                isWaiting = true;
                connection = null;
                Thread.sleep(pause);
            }
        }
    }

    private Reject reject(Sample sample, String why) {
        return new Reject(
                RejectReason.MALFORMED,
                "the table " + Text.printable(output.table().name()) + " refuses the row: " + why,
                null,
                sample,
                null);
    }

    @Override
    public void close() {
        connections.closeConnection();
    }
}
