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

/** A job's source, such as Kafka topics or files. */
public interface Input {
    /**
     * The name of the topic or the file. It must not change between runs, since uids and transactional ids contain it.
     */
    String name();

    /** Describes the input to the user in one line, without any password. */
    String describe();

    /** Tells the user what was inferred about the input, such as a recording's columns. */
    default List<String> notes() {
        return List.of();
    }

    /** The input's format and time unit, which are also the defaults for the output. */
    MessageFormat format();

    /** The unit to which the input's timestamps were rounded. */
    default TimeUnit stampUnit() {
        return format().timeUnit();
    }

    boolean isBounded();

    /** Throws if the input cannot be reached, so that the user learns of it before the job starts. */
    void check(Consumer<String> warn) throws IOException;

    /** An id that changes when the input is replaced by another of the same name, such as Kafka's topic id. */
    default Optional<String> identity() throws InterruptedException {
        return Optional.empty();
    }

    /** Adds the source to a job that writes samples or blocks. */
    DataStream<ReadingOrReject> read(StreamExecutionEnvironment env);

    /**
     * Throws unless this input supports {@code records: messages}, which writes each message back with filtered values.
     */
    default void checkWhole() {
        format().checkWhole();
    }

    /** Adds the source to a job with {@code records: messages}. */
    DataStream<MessageOrReject> readMessages(StreamExecutionEnvironment env);
}
