package io.tapline.flink.internal.records;

import io.tapline.flink.FilteredRecords;
import io.tapline.flink.internal.FilterTopology;
import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.RuleFeed;
import io.tapline.flink.internal.StreamFactory;
import io.tapline.signal.Reject;
import io.tapline.signal.internal.records.RecordRules;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link FilteredRecords}: a {@link FilterTopology} in which each original record, the payload, travels with
 * its values and is emitted with the filtered values in their place.
 */
public final class RecordPipeline<O> extends FilteredRecords<O> {
    /** The most memory that one sensor's waiting records may take. */
    public static final ConfigOption<MemorySize> MAX_WAITING = ConfigOptions.key(RecordRules.LIMIT_OPTION)
            .memoryType()
            .defaultValue(new MemorySize(RecordRules.MOST_BYTES));

    private final FilterTopology<O> topology;
    private final OutputTag<O> rejectedRecords;

    private RecordPipeline(FilterTopology<O> topology, OutputTag<O> rejectedRecords) {
        super(topology.filtered());
        this.topology = topology;
        this.rejectedRecords = rejectedRecords;
        topology.applyUid(topology.unusedUid("tapline-records"));
    }

    /**
     * Adds the operators to the job, or throws if {@link RecordRules} refuses the rules. Payloads are kept in state, so
     * the serializer of {@code payloadType} becomes part of savepoints.
     */
    public static <T, P, O> FilteredRecords<O> of(
            DataStream<T> input,
            Packer.Extractor<? super T, RecordPacker<P>> extractor,
            TypeInformation<P> payloadType,
            PayloadRewriter<P, O> rewriter,
            TypeInformation<O> outputType,
            RuleFeed feed,
            @Nullable TimeUnit stampUnit) {
        MemorySize limit = input.getExecutionEnvironment().getConfiguration().get(MAX_WAITING);
        // This is built only for its checks, so that the job fails before it is submitted.
        new RecordRules(feed.first().rules(), stampUnit, limit.getBytes());
        OutputTag<O> rejected = new OutputTag<>("rejected-records", outputType);
        Packer.Factory<RecordPacker<P>> packerFactory =
                (runtime, output) -> new RecordPacker<>(runtime.createSerializer(payloadType), output);
        StreamFactory.Provider<LazyRecordStream<P>, O> streams =
                (rules, runtime, job, counts, emitter) -> new RecordStreamFactory<>(
                        runtime,
                        new RecordRules(rules, stampUnit, job.get(MAX_WAITING).getBytes()),
                        payloadType,
                        rewriter,
                        rejected,
                        counts,
                        emitter);
        return new RecordPipeline<>(
                FilterTopology.of(input, extractor, packerFactory, streams, outputType, feed), rejected);
    }

    @Override
    public DataStream<Reject> rejects() {
        return topology.rejects();
    }

    @Override
    public DataStream<O> rejectedRecords() {
        return topology.filtered().getSideOutput(rejectedRecords);
    }

    @Override
    public FilteredRecords<O> uid(String uid) {
        topology.applyUid(uid);
        return this;
    }

    @Override
    public FilteredRecords<O> parallelism(int parallelism) {
        topology.filtered().setParallelism(parallelism);
        return this;
    }
}
