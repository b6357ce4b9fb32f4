package io.tapline.kafka.sink;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.OutputFormat;
import io.tapline.pipeline.BlockCutter;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.OutputContent;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Keeps results within the sink topic's message size, since an oversized message would fail the job again after every
 * restart. It cuts a long block into shorter ones, and rejects a sample that is too large by itself.
 */
public final class ReadingSizeCheck<T extends Reading> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    // These are upper bounds for every format. The sensor's name is in the key as UTF-8, and again in the value, where
    // it may be escaped.
    private static final int BYTES_PER_VALUE = 26;
    private static final int BYTES_PER_CHAR = 3 + 6;
    private static final int OTHER_BYTES = TopicRecordSerializer.BATCH_OVERHEAD_BYTES + 100;

    private final SinkTopic target;
    private final OutputFormat format;
    private transient int maxBytes;
    private transient TopicRecordSerializer<Reading> serializer;
    private transient Counter rejects;

    public ReadingSizeCheck(SinkTopic target, OutputFormat format) {
        this.target = target;
        this.format = format;
    }

    @Override
    public void open(OpenContext context) throws ExecutionException, InterruptedException {
        TopicLimits limits = target.limits();
        maxBytes = limits.maxBytes();
        serializer = new TopicRecordSerializer<>(
                target.topic(), format, new OutputContent.Results<>(Destination.DEFAULT_NAME), limits);
        rejects = FilterMetrics.rejects(getRuntimeContext().getMetricGroup(), RejectReason.MALFORMED);
    }

    @Override
    @SuppressWarnings("unchecked") // The pieces of a block are blocks.
    public void processElement(T reading, Context context, Collector<T> out) {
        int measurementChars = format.syntax() == OutputFormat.Syntax.INFLUX
                ? format.measurement().length()
                : 0;
        int valuesPerMessage =
                (maxBytes - OTHER_BYTES - BYTES_PER_CHAR * (reading.sensor().length() + measurementChars))
                        / BYTES_PER_VALUE;
        if (reading instanceof SampleBlock block) {
            BlockCutter.cut(
                    block,
                    Math.max(1, valuesPerMessage),
                    piece -> emitOrReject((T) piece, valuesPerMessage > 0, context, out));
        } else {
            emitOrReject(reading, valuesPerMessage > 0, context, out);
        }
    }

    /**
     * Unless the upper bounds show that the reading is small enough, it has only one value, and is encoded to measure
     * it.
     */
    private void emitOrReject(T reading, boolean isSmallEnough, Context context, Collector<T> out) {
        if (isSmallEnough || TopicRecordSerializer.size(serializer.message(reading)) <= maxBytes) {
            out.collect(reading);
            return;
        }
        double value = reading instanceof SampleBlock block ? block.values()[0] : ((Sample) reading).value();
        String detail = "its filtered message is over the limit of " + maxBytes + " bytes for " + target;
        rejects.inc();
        context.output(
                TaplineTypes.REJECTS,
                new Reject(
                        RejectReason.MALFORMED,
                        detail,
                        null,
                        new Sample(reading.sensor(), reading.timeNanos(), value),
                        null));
    }
}
