package io.tapline.kafka;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.sink.ReadingSizeCheck;
import io.tapline.kafka.sink.SinkTopic;
import io.tapline.kafka.sink.TopicSink;
import io.tapline.kafka.sink.WholeMessageCheck;
import io.tapline.messages.OutputFormat;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.OutputContent;
import io.tapline.signal.Reading;
import io.tapline.text.Units;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * A job's output to a Kafka topic, keyed by sensor.
 *
 * @param continuesAfterLoss whether the job only warns, rather than stops, when Kafka has aborted a restored
 *     transaction
 */
public record KafkaOutput(
        KafkaTopic topic,
        OutputFormat format,
        DeliveryGuarantee delivery,
        String transactionPrefix,
        boolean continuesAfterLoss)
        implements EncodedOutput {
    /** The longest transaction timeout that a broker allows by default. It would refuse Flink's default of an hour. */
    private static final String LONGEST_TIMEOUT =
            String.valueOf(Duration.ofMinutes(15).toMillis());

    /** The producer's properties, unless the job file sets others. The long timeouts let it wait out an outage. */
    public static final Map<String, String> DEFAULTS = Map.of(
            ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, LONGEST_TIMEOUT,
            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, LONGEST_TIMEOUT,
            ProducerConfig.MAX_BLOCK_MS_CONFIG, LONGEST_TIMEOUT,
            AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, LONGEST_TIMEOUT,
            ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(256 << 10),
            ProducerConfig.LINGER_MS_CONFIG, "20");

    @Override
    public void checkCheckpoints(Duration interval) {
        String millis = target().producer().getProperty(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
        Duration timeout = Duration.ofMillis(Long.parseLong(millis.strip()));
        if (delivery == DeliveryGuarantee.EXACTLY_ONCE && interval.compareTo(timeout) >= 0) {
            throw new InvalidInputException(
                    "the checkpoint interval, " + Units.format(interval) + ", must be shorter than"
                            + " the transaction.timeout.ms of " + topic + ", " + Units.format(timeout)
                            + ", or Kafka drops the output");
        }
    }

    @Override
    public boolean commitsAtCheckpoints() {
        return delivery == DeliveryGuarantee.EXACTLY_ONCE;
    }

    /** Only a number is shown, since a property that was filled in wrongly may hold a password. */
    @Override
    public Optional<String> linger() {
        String millis = topic.settings(DEFAULTS)
                .getProperty(ProducerConfig.LINGER_MS_CONFIG)
                .strip();
        String wait = !millis.matches("\\d{1,6}")
                ? "as set"
                : millis.matches("0+") ? "none" : "up to " + Units.format(Duration.ofMillis(Long.parseLong(millis)));
        return commitsAtCheckpoints() ? Optional.empty() : Optional.of("for the producer: " + wait + " (linger.ms)");
    }

    @Override
    public KafkaOutput withoutLinger() {
        Map<String, String> properties = new HashMap<>(topic.properties());
        properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, "0");
        KafkaTopic prompt = new KafkaTopic(topic.servers(), topic.name(), properties);
        return new KafkaOutput(prompt, format, delivery, transactionPrefix, continuesAfterLoss);
    }

    @Override
    public String describe() {
        return topic + ", " + delivery;
    }

    @Override
    public void check(boolean afresh, Consumer<String> warn) throws IOException {
        if (topic.lookUp(true) == KafkaTopic.Status.WITH_RECORDS && afresh) {
            warn.accept(topic + " already holds records; this job starts afresh, and adds its own after them");
        }
    }

    @Override
    public <T extends Reading> SingleOutputStreamOperator<T> limitReadings(DataStream<T> results) {
        return results.process(new ReadingSizeCheck<>(target(), format), results.getType());
    }

    @Override
    public SingleOutputStreamOperator<WholeMessage> limitMessages(DataStream<WholeMessage> messages) {
        return messages.process(new WholeMessageCheck(target()), messages.getType());
    }

    @Override
    public <T> void write(DataStream<T> records, OutputContent<T> content) {
        records.sinkTo(new TopicSink<>(target(), format, content, delivery, transactionPrefix, continuesAfterLoss))
                .name(topic.name())
                .uid("tapline-" + content.name() + "-kafka");
    }

    private SinkTopic target() {
        return new SinkTopic(topic.name(), topic.settings(DEFAULTS));
    }
}
