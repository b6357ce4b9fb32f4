package io.tapline.flink.internal.records;

import io.tapline.flink.FilteredRecords;
import io.tapline.flink.internal.FilterTopology;
import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.StreamFactory;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.rules.RuleLookup;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** A filter whose records come back whole: the {@link FilterTopology}, with a payload that goes along with the values. */
public final class RecordPipeline<O> extends FilteredRecords<O> {
    /** The most that one sensor's waiting records may take. */
    public static final ConfigOption<MemorySize> MAX_WAITING = ConfigOptions.key(RecordRules.LIMIT_OPTION)
            .memoryType()
            .defaultValue(new MemorySize(RecordRules.MOST_BYTES));

    private final FilterTopology<O> wiring;
    private final OutputTag<O> rejectedRecords;

    private RecordPipeline(FilterTopology<O> wiring, OutputTag<O> rejectedRecords) {
        super(wiring.filtered());
        this.wiring = wiring;
        this.rejectedRecords = rejectedRecords;
        wiring.label(wiring.unusedUid("tapline-records"));
    }

    /** Refuses rules as {@link RecordRules} does. The payload's serializer is in savepoints. */
    public static <T, P, O> FilteredRecords<O> of(
            DataStream<T> input,
            Packer.Extractor<? super T, RecordPacker<P>> extractor,
            TypeInformation<P> payloadType,
            PayloadRewriter<P, O> rewriter,
            TypeInformation<O> outputType,
            FilterRules rules,
            @Nullable TimeUnit stampUnit) {
        MemorySize limit = input.getExecutionEnvironment().getConfiguration().get(MAX_WAITING);
        RuleLookup book = new RecordRules(rules, stampUnit, limit.getBytes()).book();
        OutputTag<O> rejected = new OutputTag<>("rejected-records", outputType);
        Packer.Kind<RecordPacker<P>> packing =
                (runtime, outlet) -> new RecordPacker<>(runtime.createSerializer(payloadType), outlet);
        StreamFactory.Kind<RecordSensor<P>, O> streams = (runtime, job, counts, emitter) -> new RecordStreamFactory<>(
                runtime,
                new RecordRules(rules, stampUnit, job.get(MAX_WAITING).getBytes()),
                payloadType,
                rewriter,
                rejected,
                counts,
                emitter);
        return new RecordPipeline<>(FilterTopology.of(input, extractor, packing, streams, outputType, book), rejected);
    }

    @Override
    public DataStream<Reject> rejects() {
        return wiring.rejects();
    }

    @Override
    public DataStream<O> rejectedRecords() {
        return wiring.filtered().getSideOutput(rejectedRecords);
    }

    @Override
    public FilteredRecords<O> uid(String uid) {
        wiring.label(uid);
        return this;
    }

    @Override
    public FilteredRecords<O> parallelism(int parallelism) {
        wiring.filtered().setParallelism(parallelism);
        return this;
    }
}
