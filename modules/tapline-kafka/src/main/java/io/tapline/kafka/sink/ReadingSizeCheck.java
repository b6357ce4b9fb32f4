package io.tapline.kafka.sink;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.BlockCutter;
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

/** Cuts blocks to what a topic takes, and rejects a sample that is too large by itself. Either would fail for ever. */
public final class ReadingSizeCheck<T extends Reading> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    // Upper bounds for every format. A name is in the key as UTF-8, and in the value perhaps as escapes.
    private static final int BYTES_PER_VALUE = 26;
    private static final int BYTES_PER_CHAR = 3 + 6;
    private static final int OTHER_BYTES = TopicRecordSerializer.FRAME_BYTES + 100;

    private final SinkTopic target;
    private final MessageFormat format;
    private transient int mostBytes;
    private transient TopicRecordSerializer<Reading> messages;
    private transient Counter rejects;

    public ReadingSizeCheck(SinkTopic target, MessageFormat format) {
        this.target = target;
        this.format = format;
    }

    @Override
    public void open(OpenContext context) throws ExecutionException, InterruptedException {
        TopicLimits limits = target.limits();
        mostBytes = limits.mostBytes();
        messages = new TopicRecordSerializer<>(target.topic(), format, new OutputContent.Results<>(), limits);
        rejects = FilterMetrics.rejects(getRuntimeContext().getMetricGroup(), RejectReason.MALFORMED);
    }

    @Override
    @SuppressWarnings("unchecked") // The pieces of a block are blocks.
    public void processElement(T reading, Context context, Collector<T> out) {
        int sureToFit =
                (mostBytes - OTHER_BYTES - BYTES_PER_CHAR * reading.sensor().length()) / BYTES_PER_VALUE;
        if (reading instanceof SampleBlock block) {
            BlockCutter.cut(block, Math.max(1, sureToFit), piece -> pass((T) piece, sureToFit > 0, context, out));
        } else {
            pass(reading, sureToFit > 0, context, out);
        }
    }

    /** A reading that is not sure to fit has one value. */
    private void pass(T reading, boolean isSureToFit, Context context, Collector<T> out) {
        if (isSureToFit || TopicRecordSerializer.size(messages.message(reading)) <= mostBytes) {
            out.collect(reading);
            return;
        }
        double value = reading instanceof SampleBlock block ? block.values()[0] : ((Sample) reading).value();
        String detail = "its filtered message is over the limit of " + mostBytes + " bytes for " + target;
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
