package io.tapline.sinks.jdbc;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.pipeline.Output;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.IOException;
import java.io.Serializable;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * Writes samples as rows of a PostgreSQL table, keyed by sensor and time.
 *
 * @param batchWait how long a row waits for others to be sent with
 */
public record JdbcOutput(Database database, SampleTable table, Duration batchWait) implements Output, Serializable {
    public static final Duration DEFAULT_BATCH_WAIT = Duration.ofMillis(100);

    @Override
    public String describe() {
        return "table " + Text.printable(table.name()) + " at " + database;
    }

    @Override
    public List<String> notes() {
        return List.of(table.createStatement());
    }

    @Override
    public void check(boolean afresh, Consumer<String> warn) throws IOException {
        try (TableWriter writer = new TableWriter(this)) {
            writer.connect();
        } catch (SQLException e) {
            if (SqlFailure.of(e) != SqlFailure.OUTAGE) {
                throw cannotWrite(e);
            }
            warn.accept("the job will wait for the " + describe() + ": " + SqlFailure.describe(e));
        }
    }

    @Override
    public Optional<String> linger() {
        return Optional.of(
                "for a batch of rows: " + (batchWait.isZero() ? "none" : "up to " + Units.format(batchWait)));
    }

    @Override
    public Output withoutLinger() {
        return new JdbcOutput(database, table, Duration.ZERO);
    }

    @Override
    public <T extends Reading> Optional<DataStream<Reject>> writeResults(DataStream<T> results, String name) {
        return Optional.of(StreamGraphs.chain(
                        results, table.name(), TaplineTypes.REJECTS.getTypeInfo(), new UpsertOperator<T>(this))
                .uid("tapline-" + name + "-jdbc"));
    }

    InvalidInputException cannotWrite(SQLException cause) {
        return new InvalidInputException("cannot write to the " + describe() + ": " + SqlFailure.describe(cause));
    }
}
