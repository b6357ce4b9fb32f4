package io.tapline.kafka.sink;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka transaction that is committed when its checkpoint completes.
 *
 * @param probe null if the transaction was restored from state format 1, which did not store one
 */
record TransactionCommittable(
        KafkaCommittable committable, @Nullable TransactionProbe probe) {
    /** Whether the transaction was restored from a checkpoint, rather than handed over by this run's writer. */
    boolean isRestored() {
        return committable.getProducer().isEmpty();
    }

    /**
     * Asks the broker what became of the transaction, and uses the probe if the id has been reused or forgotten. If the
     * broker cannot or may not describe transactions, it counts as open, and the attempt to commit it decides.
     */
    TransactionOutcome queryOutcome(SinkTopic target) throws ExecutionException, InterruptedException {
        String id = committable.getTransactionalId();
        TransactionDescription now;
        try {
            now = target.withAdmin(admin ->
                    admin.describeTransactions(List.of(id)).description(id).get());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TransactionalIdNotFoundException) {
                return outcomeByProbe(target);
            }
            if (e.getCause() instanceof UnsupportedVersionException || e.getCause() instanceof AuthorizationException) {
                return TransactionOutcome.OPEN;
            }
            throw e;
        }
        if (now.producerId() != committable.getProducerId()) {
            return outcomeByProbe(target);
        }
        // Ending a transaction raises the producer's epoch by one or not at all, depending on the broker. Each new use
        // of the id raises it too, so a larger difference means that the state is a later transaction's.
        int epochsSince = now.producerEpoch() - committable.getEpoch();
        return switch (now.state()) {
            case PREPARE_COMMIT, COMPLETE_COMMIT ->
                epochsSince <= 1 ? TransactionOutcome.COMMITTED : outcomeByProbe(target);
            case PREPARE_ABORT, COMPLETE_ABORT -> {
                TransactionOutcome probed = outcomeByProbe(target);
                yield probed == TransactionOutcome.UNKNOWN && !wasIdReused(now) ? TransactionOutcome.ABORTED : probed;
            }
            default -> epochsSince == 0 ? TransactionOutcome.OPEN : outcomeByProbe(target);
        };
    }

    /**
     * Whether the id's latest transaction began after this one was flushed. Without a probe it cannot have, since the
     * builds that stored none used each id only once.
     */
    private boolean wasIdReused(TransactionDescription latest) {
        return probe != null && latest.transactionStartTimeMs().orElse(0) > probe.flushedAt();
    }

    TransactionOutcome outcomeByProbe(SinkTopic target) {
        return probe == null ? TransactionOutcome.UNKNOWN : probe.readOutcome(target.producer());
    }

    /** Writes the connector's bytes, followed by the probe. A version below 100 holds only the connector's bytes. */
    record CommittableSerializer(SimpleVersionedSerializer<KafkaCommittable> connector)
            implements SimpleVersionedSerializer<TransactionCommittable> {
        private static final int VERSION = 100;

        @Override
        public int getVersion() {
            return VERSION;
        }

        @Override
        public byte[] serialize(TransactionCommittable transaction) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(128);
            SimpleVersionedSerialization.writeVersionAndSerialize(connector, transaction.committable(), out);
            if (transaction.probe() != null) {
                transaction.probe().write(out);
            }
            return out.getCopyOfBuffer();
        }

        @Override
        public TransactionCommittable deserialize(int version, byte[] bytes) throws IOException {
            if (version < VERSION) {
                return new TransactionCommittable(connector.deserialize(version, bytes), null);
            }
            DataInputDeserializer in = new DataInputDeserializer(bytes);
            KafkaCommittable committable = SimpleVersionedSerialization.readVersionAndDeSerialize(connector, in);
            return new TransactionCommittable(committable, in.available() > 0 ? TransactionProbe.read(in) : null);
        }
    }
}
