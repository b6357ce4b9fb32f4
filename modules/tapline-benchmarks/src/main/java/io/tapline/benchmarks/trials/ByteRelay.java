package io.tapline.benchmarks.trials;

import io.tapline.kafka.KafkaOutput;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A plain consumer, and a transactional producer with the job's settings, in one thread. They parse nothing. */
final class ByteRelay implements Relay {
    private static final Duration POLL = Duration.ofMillis(50);

    private final CompletableFuture<Void> end;
    private volatile boolean isClosed;

    ByteRelay(String servers, String input, String output) {
        end = CompletableFuture.runAsync(() -> copy(servers, input, output), task -> new Thread(task, "bytes").start());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost message fails the commit.
    private void copy(String servers, String input, String output) {
        Map<String, Object> writing = new HashMap<>(KafkaOutput.DEFAULTS);
        writing.putAll(Map.of("bootstrap.servers", servers, "transactional.id", output));
        Map<String, Object> reading = Map.of(
                "bootstrap.servers", servers, "isolation.level", "read_committed", "auto.offset.reset", "earliest");
        try (var consumer = new KafkaConsumer<>(reading, new ByteArrayDeserializer(), new ByteArrayDeserializer());
                var producer = new KafkaProducer<>(writing, new ByteArraySerializer(), new ByteArraySerializer())) {
            consumer.assign(List.of(new TopicPartition(input, 0)));
            producer.initTransactions();
            while (!isClosed) {
                producer.beginTransaction();
                long start = System.nanoTime();
                while (System.nanoTime() - start < COMMIT_INTERVAL.toNanos()) {
                    for (ConsumerRecord<byte[], byte[]> message : consumer.poll(POLL)) {
                        producer.send(new ProducerRecord<>(output, message.key(), message.value()));
                    }
                }
                producer.commitTransaction();
            }
        }
    }

    @Override
    public void check() throws InterruptedException, ExecutionException {
        if (end.isDone()) {
            end.get();
        }
    }

    @Override
    public void close() {
        isClosed = true;
        end.join();
    }
}
