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

/** A checkpoint's output, to be committed. Those of Tapline 0.1 have no witness. */
public record TransactionCommittable(
        KafkaCommittable committable, @Nullable TransactionProbe witness) {
    /** Whether it comes from a checkpoint, not from this run's writer. */
    boolean isRestored() {
        return committable.getProducer().isEmpty();
    }

    /** Asks the broker. If that will not say, it counts as open, and the commit will tell. */
    public TransactionOutcome fate(SinkTopic target) throws ExecutionException, InterruptedException {
        String id = committable.getTransactionalId();
        TransactionDescription now;
        try {
            now = target.ask(admin ->
                    admin.describeTransactions(List.of(id)).description(id).get());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TransactionalIdNotFoundException) {
                return byWitness(target);
            }
            if (e.getCause() instanceof UnsupportedVersionException || e.getCause() instanceof AuthorizationException) {
                return TransactionOutcome.OPEN;
            }
            throw e;
        }
        if (now.producerId() != committable.getProducerId()) {
            return byWitness(target);
        }
        // The end of a transaction raises the epoch or leaves it, and each new use of its id raises it.
        int later = now.producerEpoch() - committable.getEpoch();
        return switch (now.state()) {
            case PREPARE_COMMIT, COMPLETE_COMMIT -> later <= 1 ? TransactionOutcome.COMMITTED : byWitness(target);
            case PREPARE_ABORT, COMPLETE_ABORT -> {
                TransactionOutcome seen = byWitness(target);
                yield seen == TransactionOutcome.UNKNOWN && !isNextUse(now) ? TransactionOutcome.DROPPED : seen;
            }
            default -> later == 0 ? TransactionOutcome.OPEN : byWitness(target);
        };
    }

    /** Whether the id's latest transaction began after this one was complete. Tapline 0.1 used an id only once. */
    private boolean isNextUse(TransactionDescription latest) {
        return witness != null && latest.transactionStartTimeMs().orElse(0) > witness.sealedAt();
    }

    TransactionOutcome byWitness(SinkTopic target) {
        return witness == null ? TransactionOutcome.UNKNOWN : witness.testify(target.producer());
    }

    /** The connector's bytes, and behind them the witness. Lower versions are the connector's alone. */
    record StoredForm(SimpleVersionedSerializer<KafkaCommittable> connector)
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
            if (transaction.witness() != null) {
                transaction.witness().write(out);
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
