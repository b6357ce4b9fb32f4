package io.tapline.flink.internal;

import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.rules.RuleLookup;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Optional;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.configuration.ReadableConfig;
import org.jspecify.annotations.Nullable;

/** Makes, feeds and stores one subtask's streams, of samples or of whole records. Each call is for the current key. */
public interface StreamFactory<S extends LiveStream> {
    /** Travels with the job. */
    interface Kind<S extends LiveStream, O> extends Serializable {
        StreamFactory<S> open(
                RuntimeContext runtime, ReadableConfig job, SampleCounts counts, ResultEmitter<O> emitter);
    }

    RuleLookup book();

    /** A new stream that has taken the batch; null, after dealing with the batch, if the sensor has no rule. */
    @Nullable
    S start(ShuffleRecord batch) throws IOException;

    void add(S stream, ShuffleRecord batch) throws IOException;

    /** Deals with the batch of a sensor for which there is no room. */
    void refuse(ShuffleRecord batch, String why) throws IOException;

    /** No more than the sensor's idle-timeout; empty if it is known to have no rule. */
    Optional<Duration> leastIdleTimeout(String sensor);

    Codec<StoredSensor> codec();

    /** Says that the stream does not fit the cache. It is written next, and then not used again. */
    default void crowdOut(S stream) {}

    void write(S stream, DataOutput out) throws IOException;

    /** Null if the sensor has no rule any more. */
    @Nullable
    S read(String sensor, DataInput in) throws IOException;

    /** Clears what {@link #write} has stored by itself. */
    default void clear() {}
}
