package io.tapline.flink.internal;

import io.tapline.signal.FilterRules;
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

/**
 * Creates, feeds and serializes the per-sensor streams of one subtask. A stream here is not a Flink stream, but the
 * object that filters one sensor. There is one implementation for samples and one for whole records, so that
 * {@link SensorFunction} serves both. The methods act on Flink's current key.
 */
public interface StreamFactory<S extends LiveStream> {
    /** Is serialized with the job graph, and creates the factory in each subtask, anew for each set of rules. */
    interface Provider<S extends LiveStream, O> extends Serializable {
        StreamFactory<S> open(
                FilterRules rules,
                RuntimeContext runtime,
                ReadableConfig job,
                SampleCounts counts,
                ResultEmitter<O> emitter);
    }

    RuleLookup ruleLookup();

    /**
     * Creates a new sensor's stream and feeds it the batch. If the sensor has no rule, this rejects the batch or passes
     * it through, and returns null.
     */
    @Nullable
    S start(ShuffleRecord batch) throws IOException;

    void add(S stream, ShuffleRecord batch) throws IOException;

    /** Rejects or passes through the batch of a new sensor that the {@link SensorLimit} leaves no room for. */
    void refuse(ShuffleRecord batch, String why) throws IOException;

    /** A lower bound for the sensor's idle-timeout, or empty if the sensor is known to have no rule. */
    Optional<Duration> leastIdleTimeout(String sensor);

    Codec<StoredSensor> codec();

    /** Called when the stream does not fit in the cache. It will be written next, and then not used again. */
    default void markUncached(S stream) {}

    void write(S stream, DataOutput out) throws IOException;

    /** Deserializes a stream. Returns null if the sensor no longer has a rule. */
    @Nullable
    S read(String sensor, DataInput in) throws IOException;

    /** Clears any additional keyed state that {@link #write} has used. */
    default void clear() {}
}
