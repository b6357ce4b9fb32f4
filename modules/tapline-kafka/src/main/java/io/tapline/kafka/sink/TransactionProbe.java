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
 * The position of a transaction's last message. Once the broker has reused or forgotten the transactional id, reading
 * that message still shows the outcome: a {@code read_committed} consumer sees it only if the transaction was
 * committed.
 *
 * @param timestamp tells the message from another one at the same offset, as on another cluster
 * @param flushedAt the time by which the broker had received all of the transaction's messages
 */
record TransactionProbe(TopicPartition partition, long offset, long timestamp, long flushedAt) {
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(30);
    private static final Duration POLL = Duration.ofMillis(100);

    private enum Visibility {
        VISIBLE,
        SKIPPED,
        UNREADABLE
    }

    static TransactionProbe of(RecordMetadata sent) {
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
        out.writeLong(flushedAt);
    }

    /** The outcome is unknown if the message has expired, is on another cluster, or the job may not read the topic. */
    TransactionOutcome readOutcome(Properties client) {
        return switch (visibility(client, IsolationLevel.READ_COMMITTED)) {
            case VISIBLE -> TransactionOutcome.COMMITTED;
            case SKIPPED ->
                visibility(client, IsolationLevel.READ_UNCOMMITTED) == Visibility.VISIBLE
                        ? TransactionOutcome.ABORTED
                        : TransactionOutcome.UNKNOWN;
            case UNREADABLE -> TransactionOutcome.UNKNOWN;
        };
    }

    private Visibility visibility(Properties client, IsolationLevel isolation) {
        Properties settings = new Properties();
        settings.putAll(client);
        settings.remove(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG);
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.name().toLowerCase(Locale.ROOT));
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            if (consumer.partitionsFor(partition.topic()).size() <= partition.partition()) {
                return Visibility.UNREADABLE;
            }
            consumer.assign(List.of(partition));
            consumer.seek(partition, offset);
            for (long end = System.nanoTime() + READ_TIMEOUT.toNanos(); System.nanoTime() - end < 0; ) {
                List<ConsumerRecord<byte[], byte[]>> messages =
                        consumer.poll(POLL).records(partition);
                if (!messages.isEmpty() && messages.get(0).offset() == offset) {
                    return messages.get(0).timestamp() == timestamp ? Visibility.VISIBLE : Visibility.UNREADABLE;
                }
                if (consumer.position(partition) > offset) {
                    return Visibility.SKIPPED;
                }
            }
            return Visibility.UNREADABLE;
        } catch (OffsetOutOfRangeException | AuthorizationException e) {
            return Visibility.UNREADABLE;
        }
    }
}
