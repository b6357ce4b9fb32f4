package io.tapline.pipeline;

import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** A job's sink for its results or its rejects. */
public interface Output {
    /** Describes the output to the user in one line, without any password. */
    String describe();

    /**
     * Throws if the output cannot be reached. With {@code afresh}, the job has no state to resume, so this also warns
     * or throws if earlier output is there.
     */
    default void check(boolean afresh, Consumer<String> warn) throws IOException {}

    /** Throws if uncommitted output would expire between checkpoints that are this far apart. */
    default void checkCheckpoints(Duration interval) {}

    /** Whether readers see a record as soon as it is sent, rather than after the next checkpoint. */
    default boolean showsRecordsAtOnce() {
        return false;
    }

    /** The same output, set to send each record without waiting for others, unless the user has set such a wait. */
    default Output withoutLinger() {
        return this;
    }

    /**
     * Cuts results to a size that this output accepts. Those that it cannot accept go to the side output of rejects.
     */
    default <T extends Reading> SingleOutputStreamOperator<T> limitReadings(DataStream<T> results) {
        return results.flatMap(new BlockCutter<>(), results.getType());
    }

    /** Sends whole messages that this output cannot accept to the side output of rejects. By default it accepts all. */
    default SingleOutputStreamOperator<WholeMessage> limitMessages(DataStream<WholeMessage> messages) {
        return messages.filter(message -> true);
    }

    <T> void write(DataStream<T> records, OutputContent<T> content);

    /** Removes the unfinished files that killed runs left behind. Call it only when all output is committed. */
    default void tidy() throws IOException {}
}
