package io.tapline.flink.internal;

import io.tapline.flink.FilteredStream;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.flink.internal.runtime.UnpackOperator;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.rules.RuleLookup;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Implements {@link FilteredStream}: the {@link FilterTopology}, followed by an {@link UnpackOperator} that turns its
 * batches into samples or blocks.
 */
public final class SamplePipeline implements FilteredStream {
    private final FilterTopology<OutputBatch> topology;
    private final Map<String, SingleOutputStreamOperator<?>> unpacked = new LinkedHashMap<>();
    private String uid;

    private SamplePipeline(FilterTopology<OutputBatch> topology) {
        this.topology = topology;
        this.uid = topology.unusedUid("tapline");
        applyUid();
    }

    /** For the standalone job, whose sources also emit rejects, and say where each reading came from. */
    public static FilteredStream ofSource(DataStream<ReadingOrReject> input, RuleFeed rules) {
        return build(input, ReadingOrReject::handTo, rules, null);
    }

    public static FilteredStream ofReadings(DataStream<? extends Reading> input, RuleFeed rules) {
        return of(input, (Reading reading, SamplePacker packer) -> packer.reading(reading, null), rules, null);
    }

    public static <T> FilteredStream of(
            DataStream<T> input,
            Packer.Extractor<? super T, SamplePacker> extractor,
            RuleFeed rules,
            @Nullable TimeUnit stampUnit) {
        logWarnings(rules.first().rules(), stampUnit);
        return build(input, extractor, rules, stampUnit);
    }

    /** Logs the warnings about the rules. The standalone job shows them by itself, so only the library calls this. */
    public static void logWarnings(FilterRules rules, @Nullable TimeUnit stampUnit) {
        new RuleLookup(rules, stampUnit).warnings().forEach(LoggerFactory.getLogger(SamplePipeline.class)::warn);
    }

    private static <T> FilteredStream build(
            DataStream<T> input,
            Packer.Extractor<? super T, SamplePacker> extractor,
            RuleFeed rules,
            @Nullable TimeUnit stampUnit) {
        return new SamplePipeline(FilterTopology.of(
                input,
                extractor,
                SamplePacker.FACTORY,
                SampleStreamFactory.provider(stampUnit),
                TaplineTypes.OUTPUT_BATCH,
                rules));
    }

    @Override
    public DataStream<Sample> samples() {
        return unpack("samples", TaplineTypes.SAMPLE, (outputs, action, copies) -> outputs.forEachSample(action));
    }

    @Override
    public DataStream<SampleBlock> blocks() {
        return unpack("blocks", TaplineTypes.BLOCK, OutputBatch::forEachBlock);
    }

    @Override
    public DataStream<Reject> rejects() {
        return topology.rejects();
    }

    @Override
    public FilteredStream uid(String uid) {
        this.uid = uid;
        applyUid();
        return this;
    }

    @Override
    public FilteredStream parallelism(int parallelism) {
        topology.filtered().setParallelism(parallelism);
        unpacked.values().forEach(operator -> operator.setParallelism(parallelism));
        return this;
    }

    @SuppressWarnings("unchecked") // A name stands for one type.
    private <T extends Reading> DataStream<T> unpack(
            String name, TypeInformation<T> type, UnpackOperator.Unpacker<T> unpacker) {
        unpacked.computeIfAbsent(
                name,
                key -> StreamGraphs.chain(
                        topology.filtered(), "Tapline " + name, type, new UnpackOperator<>(unpacker)));
        applyUid();
        return (DataStream<T>) Objects.requireNonNull(unpacked.get(name));
    }

    private void applyUid() {
        topology.applyUid(uid);
        unpacked.forEach((name, operator) -> operator.uid(uid + "-" + name));
    }
}
