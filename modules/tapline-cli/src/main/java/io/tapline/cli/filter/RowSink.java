package io.tapline.cli.filter;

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
     * @param values one for each signal, with NaN for a missing one
     */
    record Output(String sensor, @Nullable List<String> stamp, long timeNanos, double[] values) {}

    /** Announces the output rate of a sensor, before its first row. It is 0 if the rule has none. */
    default void expect(double rateHz) {}

    void write(Output row) throws IOException;

    void finish(Consumer<String> warn) throws IOException;
}
