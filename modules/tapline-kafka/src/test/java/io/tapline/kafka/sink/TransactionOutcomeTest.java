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
        TransactionCommittable dropped = transaction("dropped", Producer::abortTransaction);
        TransactionCommittable reused = transaction("reused", Producer::commitTransaction);
        transaction("reused", Producer::abortTransaction);

        TransactionCommittable overtaken = transaction("overtaken", Producer::abortTransaction);
        transaction("overtaken", Producer::commitTransaction);

        assertThat(fate(overtaken)).isEqualTo(TransactionOutcome.DROPPED);
        assertThat(fate(new TransactionCommittable(dropped.committable(), null)))
                .isEqualTo(TransactionOutcome.DROPPED);
        assertThat(fate(committed)).isEqualTo(TransactionOutcome.COMMITTED);
        assertThat(fate(dropped)).isEqualTo(TransactionOutcome.DROPPED);
        assertThat(fate(reused)).isEqualTo(TransactionOutcome.COMMITTED);
    }

    @Test
    void theWitnessTellsItWhenTheIdIsForgotten() throws Exception {
        TransactionProbe committed =
                transaction("seen", Producer::commitTransaction).witness();
        TransactionProbe dropped =
                transaction("hidden", Producer::abortTransaction).witness();
        KafkaCommittable forgotten = new KafkaCommittable(1, (short) 0, "forgotten", null);
        TransactionProbe foreign =
                new TransactionProbe(dropped.partition(), dropped.offset(), dropped.timestamp() - 1, 0);
        TransactionProbe beyond = new TransactionProbe(dropped.partition(), 1000, dropped.timestamp(), 0);

        assertThat(fate(new TransactionCommittable(forgotten, committed))).isEqualTo(TransactionOutcome.COMMITTED);
        assertThat(fate(new TransactionCommittable(forgotten, dropped))).isEqualTo(TransactionOutcome.DROPPED);
        assertThat(fate(new TransactionCommittable(forgotten, foreign))).isEqualTo(TransactionOutcome.UNKNOWN);
        assertThat(fate(new TransactionCommittable(forgotten, beyond))).isEqualTo(TransactionOutcome.UNKNOWN);
        assertThat(fate(new TransactionCommittable(forgotten, null))).isEqualTo(TransactionOutcome.UNKNOWN);
    }

    private TransactionOutcome fate(TransactionCommittable transaction) throws Exception {
        return transaction.fate(new SinkTopic(output, client()));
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
            assertThat(fate(transaction)).isEqualTo(TransactionOutcome.OPEN);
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
