package io.tapline.pipeline;

import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.messages.MessageFormat;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Where a job reads. */
public interface Input {
    /** The topic's or file's name, the same from run to run. */
    String name();

    /** One line for a person, with no secret in it. */
    String describe();

    /** What was inferred about the input, as lines for a person. */
    default List<String> notes() {
        return List.of();
    }

    /** The format and time unit, which the output follows. */
    MessageFormat format();

    /** How finely the input's stamps were rounded. */
    default TimeUnit stampUnit() {
        return format().timeUnit();
    }

    boolean isBounded();

    /** Fails if the input is out of reach, so that a job need not start to find that out. */
    void check(Consumer<String> warn) throws IOException;

    /** What changes when the input is replaced by another of the same name, if that can be told. */
    default Optional<String> identity() throws InterruptedException {
        return Optional.empty();
    }

    DataStream<ReadingOrReject> read(StreamExecutionEnvironment env);

    /** Fails unless its messages can come out whole. */
    default void checkWhole() {
        format().checkWhole();
    }

    /** For a sink of whole messages. */
    DataStream<MessageOrReject> readMessages(StreamExecutionEnvironment env);
}
