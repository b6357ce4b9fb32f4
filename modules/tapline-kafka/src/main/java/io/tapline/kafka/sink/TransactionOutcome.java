package io.tapline.kafka.sink;

/** What has become of a transaction in a checkpoint. */
public enum TransactionOutcome {
    OPEN,
    COMMITTED,
    /** Aborted, so its output is lost. */
    DROPPED,
    /** It has ended, and nothing tells how. */
    UNKNOWN
}
