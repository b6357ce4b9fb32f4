package io.tapline.flink;

import io.tapline.signal.Reject;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * The result of {@link Tapline#filterRecords}: a stream that has each record once, in timestamp order for each sensor.
 *
 * <pre>{@code
 * FilteredRecords<Motion> smooth = Tapline.filterRecords(motions, fields, update, filter).uid("smooth");
 * smooth.sinkTo(sink);
 * smooth.rejects().sinkTo(deadLetters);
 * }</pre>
 *
 * <p>A record's timestamp becomes its event time, and watermarks are held back behind the records that still wait in
 * the filter. Only Tapline extends this class.
 *
 * @param <T> the record
 */
public abstract class FilteredRecords<T> extends DataStream<T> {
    /** For Tapline's own use. */
    protected FilteredRecords(DataStream<T> output) {
        super(output.getExecutionEnvironment(), output.getTransformation());
    }

    /** Each sample that was not filtered, with the reason, and the text of each record that has no sensor or time. */
    public abstract DataStream<Reject> rejects();

    /**
     * The records that are left out of the main output, because all their samples were duplicates, were late or had a
     * stray timestamp. They are unchanged.
     */
    public abstract DataStream<T> rejectedRecords();

    /**
     * As {@link FilteredStream#uid}; the default is {@code tapline-records}, then {@code tapline-records-2} and so on.
     */
    public abstract FilteredRecords<T> uid(String uid);

    /** As {@link FilteredStream#parallelism}. */
    public abstract FilteredRecords<T> parallelism(int parallelism);
}
