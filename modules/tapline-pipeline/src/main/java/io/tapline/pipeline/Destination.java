package io.tapline.pipeline;

import io.tapline.flink.FilteredStream;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.List;
import java.util.Optional;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * One entry of a job's {@code sink}: an output, and which results it gets.
 *
 * @param name names the output's state in savepoints
 * @param sensors patterns for the names of its results; empty for all
 */
public record Destination(String name, List<String> sensors, OutputRecords records, Output output) {
    /** The name of a sink that the job file does not name. Released jobs have their sink's state under it. */
    public static final String DEFAULT_NAME = "sink";

    /** A job's only sink. */
    public static Destination of(Output output, OutputRecords records) {
        return new Destination(DEFAULT_NAME, List.of(), records, output);
    }

    /** The uid of an operator in front of a sink. The default sink's are as they were released. */
    public static String uid(String name, String operator) {
        return "tapline-" + (name.equals(DEFAULT_NAME) ? "" : name + "-") + operator;
    }

    Destination withoutLinger() {
        return new Destination(name, sensors, records, output.withoutLinger());
    }

    /** Adds the operators that write this sink's share of the results, and returns its rejects. */
    Optional<DataStream<Reject>> write(FilteredStream filtered, TimeSpan kept) {
        return records == OutputRecords.BLOCKS ? write(filtered.blocks(), kept) : write(filtered.samples(), kept);
    }

    private <T extends Reading> Optional<DataStream<Reject>> write(DataStream<T> all, TimeSpan kept) {
        boolean takesAll = sensors.isEmpty() && kept.equals(TimeSpan.ALL);
        return output.writeResults(
                takesAll
                        ? all
                        : all.flatMap(new ResultSelector<T>(sensors, kept), all.getType())
                                .name("select")
                                .uid(uid(name, "select")),
                name);
    }
}
