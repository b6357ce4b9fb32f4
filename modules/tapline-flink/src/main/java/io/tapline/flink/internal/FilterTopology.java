package io.tapline.flink.internal;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.runtime.FilterOperator;
import io.tapline.flink.internal.runtime.LiveFilterOperator;
import io.tapline.flink.internal.runtime.PackOperator;
import io.tapline.flink.internal.runtime.RuleAnnouncer;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.signal.Reject;
import io.tapline.signal.internal.rules.RuleLookup;
import java.time.Duration;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Adds the operators that every filter has to a job. Start here to follow a sample through the library.
 *
 * <ol>
 *   <li>The {@link PackOperator}, chained to the input, gathers each sensor's records into batches.
 *   <li>A {@code keyBy} shuffles the batches by sensor.
 *   <li>The {@link FilterOperator} runs the {@link SensorFunction}, which feeds each batch to its sensor's filter.
 * </ol>
 *
 * @param announced the changes of rules; null if the rules are fixed
 * @param <O> the filter operator's output
 */
public record FilterTopology<O>(
        SingleOutputStreamOperator<ShuffleRecord> packed,
        @Nullable SingleOutputStreamOperator<ShuffleRecord> announced,
        SingleOutputStreamOperator<O> filtered) {
    /** Many parallelisms divide 720 evenly. It must not change, since a savepoint fixes the number of key groups. */
    private static final int DEFAULT_MAX_PARALLELISM = 720;

    private static final String NAME = "Tapline filter";

    private static final long TICK_WITHOUT_RULES_MILLIS = 250;

    public static <T, K extends Packer, O> FilterTopology<O> of(
            DataStream<T> input,
            Packer.Extractor<? super T, K> extractor,
            Packer.Factory<K> packerFactory,
            StreamFactory.Provider<?, O> streams,
            TypeInformation<O> outputType,
            RuleFeed rules) {
        StreamExecutionEnvironment job = input.getExecutionEnvironment();
        if (job.getConfiguration().get(ExecutionOptions.RUNTIME_MODE) == RuntimeExecutionMode.BATCH) {
            throw new InvalidInputException(FilterOperator.NO_BATCH_MODE);
        }
        int keyGroups = job.getMaxParallelism() > 0 ? job.getMaxParallelism() : DEFAULT_MAX_PARALLELISM;
        // The packers never hear of a change, so the first rules set their pace.
        RuleLookup ruleLookup = new RuleLookup(rules.first().rules(), null);
        long tickMillis =
                rules.first().areKnown() ? IdleTimeoutClock.tickMillis(ruleLookup) : TICK_WITHOUT_RULES_MILLIS;
        // Half of max-latency is spent on gathering batches. The other half is left for the shuffle and the filter.
        Duration latency = ruleLookup.shortest(rule -> rule.options().maxLatency());
        PackOperator<T, K> packer =
                new PackOperator<>(extractor, packerFactory, latency.toMillis() / 2, tickMillis, keyGroups);
        SingleOutputStreamOperator<ShuffleRecord> packed =
                StreamGraphs.chain(input, "Tapline pack", TaplineTypes.SHUFFLE_RECORD, packer);
        SensorFunction<?, O> function =
                new SensorFunction<>(streams, rules.first().rules());
        KeyedStream<ShuffleRecord, String> batches = packed.keyBy(ShuffleRecord::key, BasicTypeInfo.STRING_TYPE_INFO);
        if (rules.changes() == null) {
            return new FilterTopology<>(
                    packed,
                    null,
                    batches.transform(NAME, outputType, new FilterOperator<>(function, tickMillis))
                            .setMaxParallelism(keyGroups));
        }
        SingleOutputStreamOperator<ShuffleRecord> announced =
                StreamGraphs.chain(rules.changes(), "Tapline rules", TaplineTypes.SHUFFLE_RECORD, new RuleAnnouncer());
        return new FilterTopology<>(
                packed,
                announced,
                RuleAnnouncer.connect(
                                batches,
                                announced,
                                NAME,
                                outputType,
                                new LiveFilterOperator<>(function, tickMillis, rules.first()))
                        .setMaxParallelism(keyGroups));
    }

    public DataStream<Reject> rejects() {
        DataStream<Reject> ofSamples = StreamGraphs.union(
                packed.getSideOutput(TaplineTypes.REJECTS), filtered.getSideOutput(TaplineTypes.REJECTS));
        return announced == null
                ? ofSamples
                : StreamGraphs.union(ofSamples, announced.getSideOutput(TaplineTypes.REJECTS));
    }

    /** {@code name}, or the first of {@code name-2}, {@code name-3}, … that no operator has yet. */
    public String unusedUid(String name) {
        return StreamGraphs.unusedUid(filtered.getExecutionEnvironment(), name);
    }

    /** Sets the uids of the operators. */
    public void applyUid(String uid) {
        if (uid == null || uid.isBlank()) {
            throw new InvalidInputException("uid needs a name, under which savepoints keep the filter's state");
        }
        filtered.uid(uid);
        packed.uid(uid + "-pack");
        if (announced != null) {
            announced.uid(uid + "-rules");
        }
    }
}
