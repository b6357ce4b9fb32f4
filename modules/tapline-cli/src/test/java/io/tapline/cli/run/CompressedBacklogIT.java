package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** A few fetches of these messages unpack to more than the process's whole heap. */
class CompressedBacklogIT extends WithBroker {
    private static final int MESSAGES = 4000;

    @Test
    void isReadInASmallHeapByTheJobAndByInspect() throws Exception {
        Feed feed = new Feed(1, MESSAGES);
        String padding = ",\"status\":\"" + "ok ".repeat(33_000) + "\"}";
        Map<String, Object> settings =
                Map.of("bootstrap.servers", broker.servers(), "compression.type", "zstd", "batch.size", 500_000);
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            feed.lines(0, MESSAGES)
                    .forEach(line -> producer.send(new ProducerRecord<>(input, "s0", line.replace("}", padding))));
        }

        assertThat(run("run", job("bounded: true", "", "")).err()).doesNotContain("the job failed");
        feed.assertFiltered(output(), MESSAGES);
        assertThat(run("inspect", "--servers", broker.servers(), "--topic", input)
                        .out())
                .contains("s0");
    }

    private Outcome run(Object... arguments) throws IOException {
        try (TaplineProcess process = new TaplineProcess(folder, Map.of(), arguments)) {
            return process.outcome().succeeded();
        }
    }
}
