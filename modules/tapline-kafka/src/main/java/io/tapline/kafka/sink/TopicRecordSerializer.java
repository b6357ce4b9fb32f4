package io.tapline.kafka.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.design.InvalidInputException;
import io.tapline.messages.Encoder;
import io.tapline.messages.OutputFormat;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.pipeline.OutputContent;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns results and rejects into Kafka messages, keyed by sensor. A reject that is too large for the topic is shortened
 * here. Results have already passed the {@link ReadingSizeCheck} or the {@link WholeMessageCheck}.
 */
final class TopicRecordSerializer<T> implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
    /** The bytes that Kafka adds to the key and the value of a message that is alone in its batch, rounded up. */
    static final int BATCH_OVERHEAD_BYTES = 100;

    private static final long serialVersionUID = 1L;

    private final String topic;
    private final OutputFormat format;
    private final OutputContent<T> content;
    private final TopicLimits limits;
    private transient @Nullable Encoder encoder;

    TopicRecordSerializer(String topic, OutputFormat format, OutputContent<T> content, TopicLimits limits) {
        this.topic = topic;
        this.format = format;
        this.content = content;
        this.limits = limits;
    }

    static int size(ProducerRecord<byte[], byte[]> message) {
        return BATCH_OVERHEAD_BYTES + (message.key() == null ? 0 : message.key().length) + message.value().length;
    }

    @Override
    @SuppressWarnings("unchecked") // T is Reject where the cast is made.
    public ProducerRecord<byte[], byte[]> serialize(T record, KafkaSinkContext context, Long timestamp) {
        if (record instanceof WholeMessage whole) {
            return copyOf(whole, context);
        }
        ProducerRecord<byte[], byte[]> message = message(record);
        return size(message) > limits.maxBytes() && record instanceof Reject reject
                ? serialize((T) shorter(reject), context, timestamp)
                : message;
    }

    /**
     * The producer sets the message's timestamp. With the sample's own time, retention would delete old data on
     * arrival.
     */
    ProducerRecord<byte[], byte[]> message(T record) {
        if (encoder == null) {
            encoder = format.newEncoder();
        }
        String name = content.sensor(record);
        if (name == null && limits.keys() != TopicLimits.Keys.OPTIONAL && record instanceof Reject reject) {
            // A compacted topic refuses a message without a key, and keeps only the last one for each key. The origin
            // gives each reject a key of its own.
            name = reject.origin() == null
                    ? reject.reason().word()
                    : reject.origin().toString();
        }
        byte[] key = name == null ? null : name.getBytes(UTF_8);
        return new ProducerRecord<>(topic, key, content.encode(record, encoder));
    }

    /**
     * Deliberately lists no topic. The connector then finds open transactions by their ids alone. That needs no
     * permission to read the topic, and also finds transactions in a topic that the job wrote earlier.
     */
    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
        return Optional.of(
                new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of()), new Properties()));
    }

    /**
     * Keeps the input message's key, timestamp and headers. A message without a key gets a partition by its sensor,
     * since Kafka would otherwise spread the sensor over all partitions and lose its order.
     */
    private ProducerRecord<byte[], byte[]> copyOf(WholeMessage whole, KafkaSinkContext context) {
        Integer partition = null;
        if (whole.key() == null) {
            int[] partitions = context.getPartitionsForTopic(topic);
            partition = partitions[Math.floorMod(whole.sensorHash(), partitions.length)];
        }
        Long timestamp = whole.kafkaMillis() < 0 ? null : whole.kafkaMillis();
        var message = new ProducerRecord<>(topic, partition, timestamp, whole.key(), whole.value());
        for (int i = 0; i < whole.headerNames().length; i++) {
            message.headers().add(whole.headerNames()[i], whole.headerValues()[i]);
        }
        return message;
    }

    /** Halves the reject's longest text. The reason and the origin stay, so the input message can still be found. */
    private Reject shorter(Reject reject) {
        Sample sample = reject.sample();
        String detail = reject.detail();
        String text = reject.text();
        int name = sample == null ? 0 : sample.sensor().length();
        if (text != null && text.length() > Math.max(1, Math.max(name, detail.length()))) {
            text = half(text);
        } else if (sample != null && name > Math.max(1, detail.length())) {
            sample = new Sample(half(sample.sensor()), sample.timeNanos(), sample.value());
        } else if (detail.length() > 1) {
            detail = half(detail);
        } else {
            throw new SuppressRestartsException(new InvalidInputException("no reject fits into the " + limits.maxBytes()
                    + " bytes that topic " + topic + " and its producer take; raise max.message.bytes or"
                    + " max.request.size"));
        }
        return new Reject(reject.reason(), detail, reject.origin(), sample, text);
    }

    private static String half(String text) {
        int keep = (text.codePointCount(0, text.length()) - 1) / 2;
        return text.substring(0, text.offsetByCodePoints(0, keep)) + "…";
    }
}
