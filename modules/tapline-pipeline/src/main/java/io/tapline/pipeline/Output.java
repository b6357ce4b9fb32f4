package io.tapline.pipeline;

import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.datastream.DataStream;

/** A place to which a job writes its results. It is given typed readings; see {@link EncodedOutput} for one that writes bytes. */
public interface Output {
    /** Describes the output to the user in one line, without any password. */
    String describe();

    /** What else a dry run tells the user about the output. */
    default List<String> notes() {
        return List.of();
    }

    /**
     * Throws if the output cannot be reached. With {@code afresh}, the job has no state to resume, so this also warns
     * or throws if earlier output is there.
     */
    default void check(boolean afresh, Consumer<String> warn) throws IOException {}

    /** Throws if uncommitted output would expire between checkpoints that are this far apart. */
    default void checkCheckpoints(Duration interval) {}

    /** Whether readers see a record only after the next checkpoint. */
    default boolean commitsAtCheckpoints() {
        return false;
    }

    /** Describes how long a record waits for others to be sent with. It is empty if the output gathers no batches. */
    default Optional<String> linger() {
        return Optional.empty();
    }

    /** The same output, set to send each record without waiting for others, unless the user has set such a wait. */
    default Output withoutLinger() {
        return this;
    }

    /**
     * Adds the operators that write the results, and returns the rejects for those that the output cannot accept.
     *
     * @param name the sink's name, which every uid must contain
     */
    <T extends Reading> Optional<DataStream<Reject>> writeResults(DataStream<T> results, String name);

    /** Removes the unfinished files that killed runs left behind. Call it only when all output is committed. */
    default void tidy() throws IOException {}
}
