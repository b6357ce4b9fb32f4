package io.tapline.kafka.sink;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.Cleanup;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits only the transactions that are still open, and stops the job only if output is lost.
 *
 * <p>After a restore, Flink's committer commits the checkpoint's transactions again. The broker gives the same error
 * for one that is already committed as for one that it has aborted, so Flink either ignores lost output or restarts for
 * ever. This committer first finds out which of the two has happened.
 */
@SuppressWarnings("try") // Flink declares close() to throw any exception.
record TransactionCommitter(Committer<KafkaCommittable> connector, SinkTopic target, boolean continuesAfterLoss)
        implements Committer<TransactionCommittable> {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionCommitter.class);

    @Override
    public void commit(Collection<CommitRequest<TransactionCommittable>> requests)
            throws IOException, InterruptedException {
        for (CommitRequest<TransactionCommittable> request : requests) {
            TransactionCommittable transaction = request.getCommittable();
            try {
                commitIfOpen(
                        request, transaction.isRestored() ? transaction.queryOutcome(target) : TransactionOutcome.OPEN);
            } catch (ExecutionException e) {
                throw new IOException("cannot ask Kafka what became of the checkpoint's output", e);
            }
        }
    }

    @Override
    public void close() {
        Cleanup.closeAll(connector);
    }

    private void commitIfOpen(CommitRequest<TransactionCommittable> request, TransactionOutcome outcome)
            throws IOException, InterruptedException {
        if (outcome == TransactionOutcome.OPEN) {
            connector.commit(List.of(new ConnectorRequest(this, request)));
        } else {
            reportOutcome(request, outcome);
        }
    }

    private void reportOutcome(CommitRequest<TransactionCommittable> request, TransactionOutcome outcome) {
        String id = request.getCommittable().committable().getTransactionalId();
        if (outcome == TransactionOutcome.ABORTED) {
            InvalidInputException loss = new InvalidInputException(
                    "output for " + target + " is lost: Kafka has dropped"
                            + " the transaction " + id + " of the restored checkpoint, which was not committed within"
                            + " transaction.timeout.ms, or was aborted by another job with the same transactional-id-prefix"
                            + (continuesAfterLoss
                                    ? ""
                                    : ". To go on without it, set 'if-lost: continue' beside the topic for one start; to compute"
                                            + " it again, start over with an earlier source.start, which repeats other output"));
            if (!continuesAfterLoss) {
                throw new SuppressRestartsException(loss);
            }
            LOG.warn("{}", loss.getMessage());
            request.signalFailedWithKnownReason(loss);
            return;
        }
        if (outcome == TransactionOutcome.UNKNOWN) {
            LOG.warn(
                    "Kafka cannot say what became of the restored transaction {} for {}: it is old or on another cluster,"
                            + " or the job may not read the topic. If the last run stopped with a savepoint, all its"
                            + " output was committed",
                    id,
                    target);
        }
        request.signalAlreadyCommitted();
    }

    /** The request as the connector's committer sees it. It intercepts the refusals that Flink would only log. */
    private record ConnectorRequest(TransactionCommitter committer, CommitRequest<TransactionCommittable> request)
            implements CommitRequest<KafkaCommittable> {
        @Override
        public KafkaCommittable getCommittable() {
            return request.getCommittable().committable();
        }

        @Override
        public int getNumberOfRetries() {
            return request.getNumberOfRetries();
        }

        /** If the transaction is from this run, the task fails, and the restore then finds out what became of it. */
        @Override
        public void signalFailedWithKnownReason(Throwable refusal) {
            TransactionCommittable transaction = request.getCommittable();
            if (!transaction.isRestored()) {
                throw new KafkaException("Kafka refused to commit the output for " + committer.target(), refusal);
            }
            TransactionOutcome outcome = transaction.outcomeByProbe(committer.target());
            committer.reportOutcome(
                    request, outcome == TransactionOutcome.COMMITTED ? outcome : TransactionOutcome.ABORTED);
        }

        @Override
        public void signalFailedWithUnknownReason(Throwable failure) {
            TransactionCommittable transaction = request.getCommittable();
            boolean isForgotten = ExceptionUtils.findThrowable(failure, InvalidPidMappingException.class)
                    .isPresent();
            if (transaction.isRestored() && isForgotten) {
                committer.reportOutcome(request, transaction.outcomeByProbe(committer.target()));
            } else {
                request.signalFailedWithUnknownReason(failure);
            }
        }

        @Override
        public void retryLater() {
            request.retryLater();
        }

        @Override
        public void updateAndRetryLater(KafkaCommittable committable) {
            request.updateAndRetryLater(new TransactionCommittable(
                    committable, request.getCommittable().probe()));
        }

        @Override
        public void signalAlreadyCommitted() {
            request.signalAlreadyCommitted();
        }
    }
}
