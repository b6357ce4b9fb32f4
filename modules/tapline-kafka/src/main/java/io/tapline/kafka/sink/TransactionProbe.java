package io.tapline.kafka.sink;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * One message of a transaction. It shows what became of that after the broker has reused or forgotten its id.
 *
 * @param sealedAt the time by which the broker had all the transaction's messages
 */
public record TransactionProbe(TopicPartition partition, long offset, long timestamp, long sealedAt) {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Duration POLL = Duration.ofMillis(100);

    private enum Sight {
        SEEN,
        PASSED_OVER,
        OUT_OF_REACH
    }

    public static TransactionProbe of(RecordMetadata sent) {
        return new TransactionProbe(
                new TopicPartition(sent.topic(), sent.partition()),
                sent.offset(),
                sent.timestamp(),
                System.currentTimeMillis());
    }

    static TransactionProbe read(DataInput in) throws IOException {
        return new TransactionProbe(
                new TopicPartition(in.readUTF(), in.readInt()), in.readLong(), in.readLong(), in.readLong());
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(partition.topic());
        out.writeInt(partition.partition());
        out.writeLong(offset);
        out.writeLong(timestamp);
        out.writeLong(sealedAt);
    }

    /** Unknown if the message has expired, is on another cluster, or may not be read. */
    TransactionOutcome testify(Properties client) {
        return switch (look(client, IsolationLevel.READ_COMMITTED)) {
            case SEEN -> TransactionOutcome.COMMITTED;
            case PASSED_OVER ->
                look(client, IsolationLevel.READ_UNCOMMITTED) == Sight.SEEN
                        ? TransactionOutcome.DROPPED
                        : TransactionOutcome.UNKNOWN;
            case OUT_OF_REACH -> TransactionOutcome.UNKNOWN;
        };
    }

    private Sight look(Properties client, IsolationLevel isolation) {
        Properties settings = new Properties();
        settings.putAll(client);
        settings.remove(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG);
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.name().toLowerCase(Locale.ROOT));
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            if (consumer.partitionsFor(partition.topic()).size() <= partition.partition()) {
                return Sight.OUT_OF_REACH;
            }
            consumer.assign(List.of(partition));
            consumer.seek(partition, offset);
            for (long end = System.nanoTime() + PATIENCE.toNanos(); System.nanoTime() - end < 0; ) {
                List<ConsumerRecord<byte[], byte[]>> messages =
                        consumer.poll(POLL).records(partition);
                if (!messages.isEmpty() && messages.get(0).offset() == offset) {
                    return messages.get(0).timestamp() == timestamp ? Sight.SEEN : Sight.OUT_OF_REACH;
                }
                if (consumer.position(partition) > offset) {
                    return Sight.PASSED_OVER;
                }
            }
            return Sight.OUT_OF_REACH;
        } catch (OffsetOutOfRangeException | AuthorizationException e) {
            return Sight.OUT_OF_REACH;
        }
    }
}
