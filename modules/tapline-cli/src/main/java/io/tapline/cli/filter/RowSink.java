package io.tapline.cli.filter;

import io.tapline.signal.internal.output.Result;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where the filtered rows go. */
public interface RowSink {
    /**
     * One filtered row.
     *
     * @param sensor empty when no column names one
     * @param stamp the time cells of the input row that has this time; null if there is none
     * @param values one for each of the {@link OutputColumns}, with NaN for a missing one
     */
    record Output(String sensor, @Nullable List<String> stamp, long timeNanos, double[] values) {}

    /** Announces a result of a sensor and its column's name, before the sensor's first row. */
    default void expect(String column, Result result) {}

    void write(Output row) throws IOException;

    void finish(Consumer<String> warn) throws IOException;
}
