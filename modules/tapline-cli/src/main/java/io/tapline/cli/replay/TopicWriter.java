package io.tapline.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.kafka.KafkaOutput;
import io.tapline.kafka.KafkaTopic;
import io.tapline.messages.Encoder;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.RootCause;
import io.tapline.signal.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends readings to a topic, keyed by sensor so that each sensor keeps its order. */
public final class TopicWriter implements AutoCloseable {
    private final KafkaTopic topic;
    private final Encoder encoder;
    private final KafkaProducer<byte[], byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public TopicWriter(KafkaTopic topic, MessageFormat format) throws IOException {
        topic.lookUp(true);
        this.topic = topic;
        encoder = format.newEncoder();
        producer = new KafkaProducer<>(
                topic.settings(KafkaOutput.DEFAULTS), new ByteArraySerializer(), new ByteArraySerializer());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    public void send(Reading reading) throws IOException {
        producer.send(
                new ProducerRecord<>(topic.name(), reading.sensor().getBytes(UTF_8), encoder.encode(reading)),
                (stored, refusal) -> failure.compareAndSet(null, refusal));
        throwIfFailed();
    }

    /** Waits until the broker has stored all that was sent. */
    public void flush() throws IOException {
        producer.flush();
        throwIfFailed();
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }

    private void throwIfFailed() throws IOException {
        Exception refusal = failure.get();
        if (refusal != null) {
            throw new IOException("cannot send to " + topic + ": " + RootCause.message(refusal), refusal);
        }
    }
}
