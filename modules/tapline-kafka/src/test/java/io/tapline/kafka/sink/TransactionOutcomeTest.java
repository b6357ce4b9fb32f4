package io.tapline.kafka.sink;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.kafka.WithBroker;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class TransactionOutcomeTest extends WithBroker {
    @Test
    void theBrokerTellsWhatBecameOfATransaction() throws Exception {
        TransactionCommittable committed = transaction("committed", Producer::commitTransaction);
        TransactionCommittable aborted = transaction("dropped", Producer::abortTransaction);
        TransactionCommittable reused = transaction("reused", Producer::commitTransaction);
        transaction("reused", Producer::abortTransaction);

        TransactionCommittable overtaken = transaction("overtaken", Producer::abortTransaction);
        transaction("overtaken", Producer::commitTransaction);

        assertThat(outcome(overtaken)).isEqualTo(TransactionOutcome.ABORTED);
        assertThat(outcome(new TransactionCommittable(aborted.committable(), null)))
                .isEqualTo(TransactionOutcome.ABORTED);
        assertThat(outcome(committed)).isEqualTo(TransactionOutcome.COMMITTED);
        assertThat(outcome(aborted)).isEqualTo(TransactionOutcome.ABORTED);
        assertThat(outcome(reused)).isEqualTo(TransactionOutcome.COMMITTED);
    }

    @Test
    void theProbeTellsItWhenTheIdIsForgotten() throws Exception {
        TransactionProbe committed =
                transaction("seen", Producer::commitTransaction).probe();
        TransactionProbe aborted =
                transaction("hidden", Producer::abortTransaction).probe();
        KafkaCommittable forgotten = new KafkaCommittable(1, (short) 0, "forgotten", null);
        TransactionProbe foreign =
                new TransactionProbe(aborted.partition(), aborted.offset(), aborted.timestamp() - 1, 0);
        TransactionProbe beyond = new TransactionProbe(aborted.partition(), 1000, aborted.timestamp(), 0);

        assertThat(outcome(new TransactionCommittable(forgotten, committed))).isEqualTo(TransactionOutcome.COMMITTED);
        assertThat(outcome(new TransactionCommittable(forgotten, aborted))).isEqualTo(TransactionOutcome.ABORTED);
        assertThat(outcome(new TransactionCommittable(forgotten, foreign))).isEqualTo(TransactionOutcome.UNKNOWN);
        assertThat(outcome(new TransactionCommittable(forgotten, beyond))).isEqualTo(TransactionOutcome.UNKNOWN);
        assertThat(outcome(new TransactionCommittable(forgotten, null))).isEqualTo(TransactionOutcome.UNKNOWN);
    }

    private TransactionOutcome outcome(TransactionCommittable transaction) throws Exception {
        return transaction.queryOutcome(new SinkTopic(output, client()));
    }

    private TransactionCommittable transaction(String id, Consumer<Producer<?, ?>> end) throws Exception {
        Properties settings = client();
        settings.put("transactional.id", id);
        try (Admin admin = broker.admin();
                var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            var sent = producer.send(new ProducerRecord<>(output, 0, id, id)).get();
            var before = admin.describeTransactions(List.of(id)).description(id).get();
            TransactionCommittable transaction = new TransactionCommittable(
                    new KafkaCommittable(before.producerId(), (short) before.producerEpoch(), id, null),
                    TransactionProbe.of(sent));
            assertThat(outcome(transaction)).isEqualTo(TransactionOutcome.OPEN);
            end.accept(producer);
            return transaction;
        }
    }

    private static Properties client() {
        Properties settings = new Properties();
        settings.put("bootstrap.servers", broker.servers());
        return settings;
    }
}
