package io.tapline.flink;

import io.tapline.design.FirFilter;
import io.tapline.flink.internal.RuleFeed;
import io.tapline.flink.internal.SamplePipeline;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.flink.internal.records.RecordPipeline;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.records.RecordRules;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * Filters each sensor of a stream separately. The result equals one offline convolution of that sensor's samples.
 *
 * <pre>{@code
 * FirFilter filter = FilterSpec.lowPass(1000).passTo(35).stopFrom(45).attenuationDb(60).design();
 * FilteredStream result = Tapline.filter(readings, filter);
 * result.samples().sinkTo(sink);
 * result.rejects().sinkTo(deadLetters);
 * }</pre>
 *
 * <p>The input needs no key, timestamps or watermarks. A sensor's records should all come through one of its subtasks,
 * as they do from a Kafka topic that is keyed by sensor. The job must run in streaming mode, bounded or not.
 */
public final class Tapline {
    private Tapline() {}

    /** The type for a stream of rules, as in {@code map(this::toRules, Tapline.rulesType())}. Flink would otherwise use Kryo. */
    public static TypeInformation<FilterRules> rulesType() {
        return TaplineTypes.RULES;
    }

    /** Gives all sensors of a stream of {@link Sample} or {@link SampleBlock} one filter, with default options. */
    public static FilteredStream filter(DataStream<? extends Reading> readings, FirFilter filter) {
        return filter(readings, filter, StreamOptions.defaults());
    }

    /** Gives all sensors one filter. */
    public static FilteredStream filter(
            DataStream<? extends Reading> readings, FirFilter filter, StreamOptions options) {
        return filter(readings, forAll(filter, options));
    }

    /** Gives all sensors the same stages, with default options. */
    public static FilteredStream filter(DataStream<? extends Reading> readings, Stages stages) {
        return filter(readings, stages, StreamOptions.defaults());
    }

    /** Gives all sensors the same stages. */
    public static FilteredStream filter(DataStream<? extends Reading> readings, Stages stages, StreamOptions options) {
        return filter(readings, FilterRules.builder().add("*", stages, options).build());
    }

    /** Gives each sensor the filter of the first rule that matches its name. */
    public static FilteredStream filter(DataStream<? extends Reading> readings, FilterRules rules) {
        return SamplePipeline.ofReadings(readings, RuleFeed.fixed(rules));
    }

    /**
     * Filters by rules that change while the job runs. Each element of {@code rules} replaces all rules before it, and
     * the set in force is part of each checkpoint. Samples wait in state until the first set arrives, so send it at once.
     * Give the stream the type {@link #rulesType}.
     * The stream of rules never holds back the watermark.
     */
    public static FilteredStream filter(DataStream<? extends Reading> readings, DataStream<FilterRules> rules) {
        return SamplePipeline.ofReadings(readings, RuleFeed.of(rules, set -> SamplePipeline.logWarnings(set, null)));
    }

    /** Gives all sensors of a stream of your own type one filter, with default options. */
    public static <T> FilteredStream filter(DataStream<T> records, Fields<T> fields, FirFilter filter) {
        return filter(records, fields, filter, StreamOptions.defaults());
    }

    /** Gives all sensors of a stream of your own type one filter. */
    public static <T> FilteredStream filter(
            DataStream<T> records, Fields<T> fields, FirFilter filter, StreamOptions options) {
        return filter(records, fields, forAll(filter, options));
    }

    /** Gives all sensors of a stream of your own type the same stages, with default options. */
    public static <T> FilteredStream filter(DataStream<T> records, Fields<T> fields, Stages stages) {
        return filter(records, fields, stages, StreamOptions.defaults());
    }

    /** Gives all sensors of a stream of your own type the same stages. */
    public static <T> FilteredStream filter(
            DataStream<T> records, Fields<T> fields, Stages stages, StreamOptions options) {
        return filter(
                records, fields, FilterRules.builder().add("*", stages, options).build());
    }

    /** Gives each sensor of a stream of your own type the filter of the first rule that matches its name. */
    public static <T> FilteredStream filter(DataStream<T> records, Fields<T> fields, FilterRules rules) {
        return SamplePipeline.of(records, fields.extractor(), RuleFeed.fixed(rules), fields.timeUnit());
    }

    /** The same as {@link #filter(DataStream, DataStream)}, for a stream of your own type. */
    public static <T> FilteredStream filter(DataStream<T> records, Fields<T> fields, DataStream<FilterRules> rules) {
        TimeUnit unit = fields.timeUnit();
        return SamplePipeline.of(
                records, fields.extractor(), RuleFeed.of(rules, set -> SamplePipeline.logWarnings(set, unit)), unit);
    }

    /**
     * Gives your own records back whole, with one filter's outputs in place of their values. {@link RecordFields} has
     * an example.
     */
    public static <T> FilteredRecords<T> filterRecords(
            DataStream<T> records, RecordFields<T> fields, RecordFields.Update<T> update, FirFilter filter) {
        return filterRecords(records, fields, update, forAll(filter, StreamOptions.defaults()));
    }

    /** Gives your own records back whole, with the same stages for all fields. */
    public static <T> FilteredRecords<T> filterRecords(
            DataStream<T> records, RecordFields<T> fields, RecordFields.Update<T> update, Stages stages) {
        return filterRecords(
                records, fields, update, FilterRules.builder().add("*", stages).build());
    }

    /**
     * Gives your own records back whole. Each field is filtered by the first rule that matches {@code sensor/field},
     * and is left unchanged if none does. A rule that changes the timestamps, such as by resampling, is refused.
     */
    public static <T> FilteredRecords<T> filterRecords(
            DataStream<T> records, RecordFields<T> fields, RecordFields.Update<T> update, FilterRules rules) {
        SamplePipeline.logWarnings(rules, fields.timeUnit());
        return filterRecords(records, fields, update, RuleFeed.fixed(rules));
    }

    /**
     * Gives your own records back whole, by rules that change as in {@link #filter(DataStream, DataStream)}. A set that
     * changes the timestamps goes to the rejects, and the rules before it stay.
     */
    public static <T> FilteredRecords<T> filterRecords(
            DataStream<T> records,
            RecordFields<T> fields,
            RecordFields.Update<T> update,
            DataStream<FilterRules> rules) {
        TimeUnit unit = fields.timeUnit();
        return filterRecords(records, fields, update, RuleFeed.of(rules, set -> new RecordRules(set, unit)));
    }

    private static <T> FilteredRecords<T> filterRecords(
            DataStream<T> records, RecordFields<T> fields, RecordFields.Update<T> update, RuleFeed rules) {
        return RecordPipeline.of(
                records,
                fields.extractor(),
                records.getType(),
                fields.rewriter(update),
                records.getType(),
                rules,
                fields.timeUnit());
    }

    private static FilterRules forAll(FirFilter filter, StreamOptions options) {
        return FilterRules.builder().add("*", filter, options).build();
    }
}
