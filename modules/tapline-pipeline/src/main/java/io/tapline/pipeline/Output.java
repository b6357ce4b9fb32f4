package io.tapline.pipeline;

import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** Where a job writes its results or its rejects. */
public interface Output {
    /** One line for a person, with no secret in it. */
    String describe();

    /** Fails if the output is out of reach, or if a job that starts afresh would mix with earlier output. */
    default void check(boolean afresh, Consumer<String> warn) throws IOException {}

    /** Fails if output cannot wait for checkpoints that are this far apart. */
    default void checkCheckpoints(Duration apart) {}

    /** Cuts results to a size that this output takes. What it cannot take goes to the side output of rejects. */
    default <T extends Reading> SingleOutputStreamOperator<T> fit(DataStream<T> results) {
        return results.flatMap(new BlockCutter<>(), results.getType());
    }

    /** The same for whole messages, which cannot be cut. */
    default SingleOutputStreamOperator<WholeMessage> fitWhole(DataStream<WholeMessage> messages) {
        return messages.filter(message -> true);
    }

    <T> void write(DataStream<T> records, OutputContent<T> content);

    /** Removes what killed runs left behind. Call it only when all output is committed. */
    default void tidy() throws IOException {}
}
