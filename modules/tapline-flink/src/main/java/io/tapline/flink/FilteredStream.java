package io.tapline.flink;

import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * The result of {@link Tapline#filter}. Each input sample comes out once, filtered or rejected, unless it is decimated.
 *
 * <pre>{@code
 * FilteredStream result = Tapline.filter(readings, filter).uid("denoise");
 * result.samples().keyBy(Sample::sensor).window(TumblingEventTimeWindows.of(Duration.ofSeconds(1)));
 * }</pre>
 *
 * <p>Samples and blocks carry their timestamp as event time. The input's watermarks are forwarded, but held back behind
 * samples that still wait in the filter, so none becomes late by waiting. Only Tapline implements this interface.
 */
public interface FilteredStream {
    /** The output, one sample a record, in order for each sensor. */
    DataStream<Sample> samples();

    /** The same output in blocks, which cost far less to move. Their sizes depend on timing. */
    DataStream<SampleBlock> blocks();

    /** The input that was not filtered, with the reason. */
    DataStream<Reject> rejects();

    /**
     * Names the filter's state in savepoints. The default is {@code tapline}, then {@code tapline-2} and so on in the
     * order of the calls, so set it when a job has several filters.
     */
    FilteredStream uid(String uid);

    /**
     * Sets the number of subtasks that filter; the default is the job's. Give the next operator the same number, or key
     * the output by sensor. Otherwise Flink rebalances the records, which mixes up each sensor's order.
     */
    FilteredStream parallelism(int parallelism);
}
