package io.tapline.job.connect.sink;

import io.tapline.design.InvalidInputException;
import io.tapline.job.connect.Cleanup;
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
 * After a restore, Flink's committer commits the checkpoint's transactions again. The broker refuses one that is
 * committed in the same words as one that it has dropped, and Flink then either goes on or fails for ever. This commits
 * only what is open, and stops the job only if output is lost.
 */
@SuppressWarnings("try") // Flink declares close() to throw any exception.
record CarefulCommitter(Committer<KafkaCommittable> connector, Target target, boolean goesOnAfterLoss)
        implements Committer<Transaction> {
    private static final Logger LOG = LoggerFactory.getLogger(CarefulCommitter.class);

    @Override
    public void commit(Collection<CommitRequest<Transaction>> requests) throws IOException, InterruptedException {
        for (CommitRequest<Transaction> request : requests) {
            Transaction transaction = request.getCommittable();
            try {
                settle(request, transaction.isRestored() ? transaction.fate(target) : Fate.OPEN);
            } catch (ExecutionException e) {
                throw new IOException("cannot ask Kafka what became of the checkpoint's output", e);
            }
        }
    }

    @Override
    public void close() {
        Cleanup.closeAll(connector);
    }

    private void settle(CommitRequest<Transaction> request, Fate fate) throws IOException, InterruptedException {
        if (fate == Fate.OPEN) {
            connector.commit(List.of(new Attempt(this, request)));
        } else {
            conclude(request, fate);
        }
    }

    private void conclude(CommitRequest<Transaction> request, Fate fate) {
        String id = request.getCommittable().committable().getTransactionalId();
        if (fate == Fate.DROPPED) {
            InvalidInputException loss = new InvalidInputException(
                    "output for " + target + " is lost: Kafka has dropped"
                            + " the transaction " + id + " of the restored checkpoint, which was not committed within"
                            + " transaction.timeout.ms, or was aborted by another job with the same transactional-id-prefix"
                            + (goesOnAfterLoss
                                    ? ""
                                    : ". To go on without it, set 'if-lost: continue' beside the topic for one start; to compute"
                                            + " it again, start over with an earlier source.start, which repeats other output"));
            if (!goesOnAfterLoss) {
                throw new SuppressRestartsException(loss);
            }
            LOG.warn("{}", loss.getMessage());
            request.signalFailedWithKnownReason(loss);
            return;
        }
        if (fate == Fate.UNKNOWN) {
            LOG.warn(
                    "Kafka cannot say what became of the restored transaction {} for {}: it is old or on another cluster,"
                            + " or the job may not read the topic. If the last run stopped with a savepoint, all its"
                            + " output was committed",
                    id,
                    target);
        }
        request.signalAlreadyCommitted();
    }

    /** The connector's view of a request, through which no refusal passes in silence. */
    private record Attempt(CarefulCommitter committer, CommitRequest<Transaction> request)
            implements CommitRequest<KafkaCommittable> {
        @Override
        public KafkaCommittable getCommittable() {
            return request.getCommittable().committable();
        }

        @Override
        public int getNumberOfRetries() {
            return request.getNumberOfRetries();
        }

        /** A transaction of this run fails the task, and the restore then finds out what became of it. */
        @Override
        public void signalFailedWithKnownReason(Throwable refusal) {
            Transaction transaction = request.getCommittable();
            if (!transaction.isRestored()) {
                throw new KafkaException("Kafka refused to commit the output for " + committer.target(), refusal);
            }
            Fate fate = transaction.byWitness(committer.target());
            committer.conclude(request, fate == Fate.COMMITTED ? fate : Fate.DROPPED);
        }

        @Override
        public void signalFailedWithUnknownReason(Throwable failure) {
            Transaction transaction = request.getCommittable();
            boolean isForgotten = ExceptionUtils.findThrowable(failure, InvalidPidMappingException.class)
                    .isPresent();
            if (transaction.isRestored() && isForgotten) {
                committer.conclude(request, transaction.byWitness(committer.target()));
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
            request.updateAndRetryLater(
                    new Transaction(committable, request.getCommittable().witness()));
        }

        @Override
        public void signalAlreadyCommitted() {
            request.signalAlreadyCommitted();
        }
    }
}
