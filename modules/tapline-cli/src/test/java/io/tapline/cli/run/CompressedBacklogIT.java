package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A few fetches of these messages unpack to more than the process's whole heap. */
class CompressedBacklogIT extends WithBroker {
    private static final int MESSAGES = 4000;

    private static final int MANY_PARTITIONS = 100;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void isReadInASmallHeapByTheJobAndByInspect(boolean isKeyed) throws Exception {
        Feed feed = new Feed(1, MESSAGES);
        String padding = ",\"status\":\"" + "ok ".repeat(33_000) + "\"}";
        Map<String, Object> settings = Map.of(
                "bootstrap.servers",
                broker.servers(),
                "compression.type",
                "zstd",
                "batch.size",
                500_000,
                // A new partition may refuse the first batch and take the second.
                "max.in.flight.requests.per.connection",
                1);
        try (Admin admin = broker.admin();
                var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            admin.createPartitions(Map.of(input, NewPartitions.increaseTo(MANY_PARTITIONS)))
                    .all()
                    .get();
            List<String> lines = feed.lines(0, MESSAGES);
            for (int i = 0; i < MESSAGES; i++) {
                int partition = isKeyed ? 0 : i / (MESSAGES / MANY_PARTITIONS);
                producer.send(new ProducerRecord<>(
                        input, partition, "s0", lines.get(i).replace("}", padding)));
            }
        }

        assertThat(run("run", job("bounded: true, keyed: " + isKeyed, "", "")).err())
                .doesNotContain("the job failed");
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
