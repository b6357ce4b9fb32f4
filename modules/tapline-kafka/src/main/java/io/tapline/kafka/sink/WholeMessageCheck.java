package io.tapline.kafka.sink;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.DecodedMessage;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import java.time.Instant;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks each message of {@code records: messages} against the sink topic's limits, since one that the broker refuses
 * would fail the job again after every restart. A Kafka timestamp that is out of range is replaced by the time of
 * writing. A message is rejected if it has no key and the topic is compacted, or if it is too large, which can happen
 * because filtered numbers have more digits.
 */
public final class WholeMessageCheck extends ProcessFunction<WholeMessage, WholeMessage> {
    private static final long serialVersionUID = 1L;

    private static final Logger LOG = LoggerFactory.getLogger(WholeMessageCheck.class);

    /** The most that the lengths of a header's name and value take. */
    private static final int HEADER_BYTES = 10;

    private static final int BYTES_PER_CHAR = 3;

    private final SinkTopic target;
    private transient TopicLimits limits;
    private transient boolean hasWarnedOfTimestamps;
    private transient boolean hasWarnedOfKeys;
    private transient Counter rejects;

    public WholeMessageCheck(SinkTopic target) {
        this.target = target;
    }

    @Override
    public void open(OpenContext context) throws ExecutionException, InterruptedException {
        limits = target.limits();
        rejects = FilterMetrics.rejects(getRuntimeContext().getMetricGroup(), RejectReason.MALFORMED);
    }

    @Override
    public void processElement(WholeMessage message, Context context, Collector<WholeMessage> out) {
        if (size(message) > limits.maxBytes()) {
            reject(
                    message,
                    "the filtered message is over the limit of " + limits.maxBytes() + " bytes for " + target,
                    context);
        } else if (message.key() == null && limits.keys() == TopicLimits.Keys.REQUIRED) {
            if (!hasWarnedOfKeys) {
                hasWarnedOfKeys = true;
                LOG.warn("{} is compacted, so the job rejects each message that has no key", target);
            }
            reject(
                    message,
                    "the message has no key, and " + target + " is compacted, so it takes none without",
                    context);
        } else if (message.kafkaMillis() < 0
                || limits.acceptsTimestamp(message.kafkaMillis(), System.currentTimeMillis())) {
            out.collect(message);
        } else {
            out.collect(withoutTimestamp(message));
        }
    }

    private void reject(WholeMessage message, String detail, Context context) {
        rejects.inc();
        context.output(
                TaplineTypes.REJECTS,
                Reject.malformed(detail, message.origin(), DecodedMessage.rawText(message.value())));
    }

    private WholeMessage withoutTimestamp(WholeMessage message) {
        if (!hasWarnedOfTimestamps) {
            hasWarnedOfTimestamps = true;
            LOG.warn(
                    "{} does not take the Kafka stamp {} of the message from {}. It and any like it are stamped with"
                            + " the time of writing; the time inside the message stays",
                    target,
                    Instant.ofEpochMilli(message.kafkaMillis()),
                    message.origin());
        }
        return new WholeMessage(
                message.value(),
                message.key(),
                -1,
                message.headerNames(),
                message.headerValues(),
                message.origin(),
                message.sensorHash());
    }

    private static long size(WholeMessage message) {
        long size = TopicRecordSerializer.BATCH_OVERHEAD_BYTES
                + (long) message.value().length
                + (message.key() == null ? 0 : message.key().length);
        for (int i = 0; i < message.headerNames().length; i++) {
            byte[] value = message.headerValues()[i];
            size += HEADER_BYTES
                    + (long) BYTES_PER_CHAR * message.headerNames()[i].length()
                    + (value == null ? 0 : value.length);
        }
        return size;
    }
}
