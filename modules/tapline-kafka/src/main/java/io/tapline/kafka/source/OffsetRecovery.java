package io.tapline.kafka.source;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides where to continue when a partition no longer has the saved offset, and tells the user. The connector would
 * silently jump to the oldest or the latest message.
 */
record OffsetRecovery(IfReplaced ifReplaced, Counter missedMessages) {
    private static final Logger LOG = LoggerFactory.getLogger(OffsetRecovery.class);

    /** Returns the split to read, given the id that the brokers now report for its topic. */
    PartitionSplit checkTopicId(PartitionSplit split, Uuid id) {
        boolean isOther =
                !split.topicId().equals(id) && !split.topicId().equals(Uuid.ZERO_UUID) && !id.equals(Uuid.ZERO_UUID);
        if (!isOther || split.offset() == PartitionSplit.EARLIEST_OFFSET || ifReplaced == IfReplaced.CONTINUE) {
            return split.withTopicId(id);
        }
        return replaced(
                split.withTopicId(id),
                "topic " + split.getTopic() + " is not the one that the job has read: it was created anew,"
                        + " or is on another cluster, and the saved offsets would skip its messages",
                "; or, if it is a copy with the same offsets, to continue");
    }

    /**
     * Returns the split to read after the broker has refused its offset. The partition now spans {@code oldest} to
     * {@code end}.
     */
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
        return split.withOffset(oldest);
    }

    /**
     * Returns the split to read after the broker has truncated the partition at {@code offset}, below the job's
     * position.
     */
    PartitionSplit truncated(PartitionSplit split, long offset) {
        LOG.warn(
                "Kafka has dropped {} messages of {} that the job had read, and the job reads on from offset {}",
                Text.count(split.offset() - offset),
                split.partition(),
                offset);
        return split.withOffset(offset);
    }

    /** Warns of a partition that the brokers no longer have. */
    void warnOfMissingPartition(PartitionSplit split) {
        LOG.warn(
                "Kafka no longer has {}; any messages from offset {} on were not read",
                split.partition(),
                Math.max(0, split.offset()));
    }

    private PartitionSplit replaced(PartitionSplit split, String cause, String continueAdvice) {
        // A bounded job cannot read on, since its stopping offsets mean nothing in another topic.
        boolean isBounded = split.stop() != PartitionSplit.NO_STOP;
        if (ifReplaced != IfReplaced.EARLIEST || isBounded) {
            String startOver = ". Start over, with --fresh or without the savepoint";
            String readOn =
                    "; or set source.if-replaced to earliest, to read it from its oldest message" + continueAdvice;
            throw new SuppressRestartsException(
                    new InvalidInputException(cause + startOver + (isBounded ? "" : readOn)));
        }
        LOG.warn("{}; reading {} from its oldest message", cause, split.partition());
        return split.withOffset(PartitionSplit.EARLIEST_OFFSET);
    }
}
