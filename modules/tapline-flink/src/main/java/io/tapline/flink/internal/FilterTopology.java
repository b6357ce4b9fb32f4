package io.tapline.flink.internal;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.runtime.FilterOperator;
import io.tapline.flink.internal.runtime.PackOperator;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.signal.Reject;
import io.tapline.signal.internal.rules.RuleLookup;
import java.time.Duration;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Adds the operators that every filter has to a job. Start here to follow a sample through the library.
 *
 * <ol>
 *   <li>The {@link PackOperator}, chained to the input, gathers each sensor's records into batches.
 *   <li>A {@code keyBy} shuffles the batches by sensor.
 *   <li>The {@link FilterOperator} runs the {@link SensorFunction}, which feeds each batch to its sensor's filter.
 * </ol>
 *
 * @param <O> the filter operator's output
 */
public record FilterTopology<O>(
        SingleOutputStreamOperator<ShuffleRecord> packed, SingleOutputStreamOperator<O> filtered) {
    /** Many parallelisms divide 720 evenly. It must not change, since a savepoint fixes the number of key groups. */
    private static final int DEFAULT_MAX_PARALLELISM = 720;

    public static <T, K extends Packer, O> FilterTopology<O> of(
            DataStream<T> input,
            Packer.Extractor<? super T, K> extractor,
            Packer.Factory<K> packerFactory,
            StreamFactory.Provider<?, O> streams,
            TypeInformation<O> outputType,
            RuleLookup ruleLookup) {
        StreamExecutionEnvironment job = input.getExecutionEnvironment();
        if (job.getConfiguration().get(ExecutionOptions.RUNTIME_MODE) == RuntimeExecutionMode.BATCH) {
            throw new InvalidInputException(FilterOperator.NO_BATCH_MODE);
        }
        int keyGroups = job.getMaxParallelism() > 0 ? job.getMaxParallelism() : DEFAULT_MAX_PARALLELISM;
        long tickMillis = IdleTimeoutClock.tickMillis(ruleLookup);
        // Half of max-latency is spent on gathering batches. The other half is left for the shuffle and the filter.
        Duration latency = ruleLookup.shortest(rule -> rule.options().maxLatency());
        PackOperator<T, K> packer =
                new PackOperator<>(extractor, packerFactory, latency.toMillis() / 2, tickMillis, keyGroups);
        SingleOutputStreamOperator<ShuffleRecord> packed =
                StreamGraphs.chain(input, "Tapline pack", TaplineTypes.SHUFFLE_RECORD, packer);
        FilterOperator<O> filter = new FilterOperator<>(new SensorFunction<>(streams), tickMillis);
        return new FilterTopology<>(
                packed,
                packed.keyBy(ShuffleRecord::key, BasicTypeInfo.STRING_TYPE_INFO)
                        .transform("Tapline filter", outputType, filter)
                        .setMaxParallelism(keyGroups));
    }

    public DataStream<Reject> rejects() {
        return StreamGraphs.union(
                packed.getSideOutput(TaplineTypes.REJECTS), filtered.getSideOutput(TaplineTypes.REJECTS));
    }

    /** {@code name}, or the first of {@code name-2}, {@code name-3}, … that no operator has yet. */
    public String unusedUid(String name) {
        return StreamGraphs.unusedUid(filtered.getExecutionEnvironment(), name);
    }

    /** Sets the uids of both operators. */
    public void applyUid(String uid) {
        if (uid == null || uid.isBlank()) {
            throw new InvalidInputException("uid needs a name, under which savepoints keep the filter's state");
        }
        filtered.uid(uid);
        packed.uid(uid + "-pack");
    }
}
