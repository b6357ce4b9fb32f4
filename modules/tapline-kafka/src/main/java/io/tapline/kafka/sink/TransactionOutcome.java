package io.tapline.kafka.sink;

/** What has become of a transaction that is stored in a checkpoint. */
enum TransactionOutcome {
    OPEN,
    COMMITTED,
    /** The transaction's output is lost. */
    ABORTED,
    /** The transaction has ended, but neither the broker nor the probe can tell how. */
    UNKNOWN
}
