package io.tapline.kafka.source;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides where to read on when a partition no longer has the saved offset, and tells the user. The connector would jump
 * to the oldest or the latest message in silence.
 */
record OffsetRecovery(IfReplaced ifReplaced, Counter missedMessages) {
    private static final Logger LOG = LoggerFactory.getLogger(OffsetRecovery.class);

    /** For a topic whose id the brokers have just told. */
    PartitionSplit inTopic(PartitionSplit split, Uuid id) {
        boolean isOther =
                !split.topicId().equals(id) && !split.topicId().equals(Uuid.ZERO_UUID) && !id.equals(Uuid.ZERO_UUID);
        if (!isOther || split.offset() == PartitionSplit.EARLIEST_OFFSET || ifReplaced == IfReplaced.CONTINUE) {
            return split.in(id);
        }
        return replaced(
                split.in(id),
                "topic " + split.getTopic() + " is not the one that the job has read: it was created anew,"
                        + " or is on another cluster, and the saved offsets would skip its messages",
                "; or, if it is a copy with the same offsets, to continue");
    }

    /** For an offset that the broker has refused, in a partition that goes from {@code oldest} to {@code end}. */
    PartitionSplit outOfRange(PartitionSplit split, long oldest, long end) {
        if (split.offset() > oldest && ifReplaced == IfReplaced.CONTINUE) {
            return truncated(split, Math.min(split.offset(), end));
        }
        if (split.offset() > oldest) {
            return replaced(
                    split,
                    split.partition() + " ends before offset " + split.offset() + ", up to which the job has"
                            + " read it: the topic was created anew, or the broker has lost messages",
                    "; or to continue, to read on from its end");
        }
        long missed = Math.min(oldest, split.stop()) - split.offset();
        if (split.offset() != PartitionSplit.EARLIEST_OFFSET && missed > 0) {
            missedMessages.inc(missed);
            LOG.warn(
                    "Kafka no longer has offset {} of {}, so {} messages were lost before they were read; the job"
                            + " reads on from the oldest. Check the topic's retention",
                    split.offset(),
                    split.partition(),
                    Text.count(missed));
        }
        return split.at(oldest);
    }

    /** For a partition that lacks the latest messages, and has others from {@code offset} on. */
    PartitionSplit truncated(PartitionSplit split, long offset) {
        LOG.warn(
                "Kafka has dropped {} messages of {} that the job had read, and the job reads on from offset {}",
                Text.count(split.offset() - offset),
                split.partition(),
                offset);
        return split.at(offset);
    }

    /** For a partition that the brokers no longer have. */
    void gone(PartitionSplit split) {
        LOG.warn(
                "Kafka no longer has {}; any messages from offset {} on were not read",
                split.partition(),
                Math.max(0, split.offset()));
    }

    private PartitionSplit replaced(PartitionSplit split, String cause, String otherWay) {
        // The end that a bounded job was given means nothing in another topic.
        boolean isBounded = split.stop() != PartitionSplit.NO_STOP;
        if (ifReplaced != IfReplaced.EARLIEST || isBounded) {
            String startOver = ". Start over, with --fresh or without the savepoint";
            String readOn = "; or set source.if-replaced to earliest, to read it from its oldest message" + otherWay;
            throw new SuppressRestartsException(
                    new InvalidInputException(cause + startOver + (isBounded ? "" : readOn)));
        }
        LOG.warn("{}; reading {} from its oldest message", cause, split.partition());
        return split.at(PartitionSplit.EARLIEST_OFFSET);
    }
}
