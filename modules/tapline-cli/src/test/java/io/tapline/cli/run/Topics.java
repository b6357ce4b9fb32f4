package io.tapline.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.tapline.embedded.TopicContents;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringSerializer;

/** Kafka's own clients, for tests. */
public final class Topics {
    private Topics() {}

    public static KafkaProducer<String, String> producer(String servers) {
        return new KafkaProducer<>(
                Map.of("bootstrap.servers", servers, "max.request.size", 64 << 20, "buffer.memory", 128 << 20),
                new StringSerializer(),
                new StringSerializer());
    }

    /** Changes one of a topic's settings, and returns when the broker goes by it. */
    public static void configure(String servers, String topic, String key, String value) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
            admin.incrementalAlterConfigs(Map.of(resource, List.of(change)))
                    .all()
                    .get();
            await().ignoreExceptions()
                    .until(() -> value.equals(admin.describeConfigs(List.of(resource))
                            .all()
                            .get()
                            .get(resource)
                            .get(key)
                            .value()));
        }
    }

    /** The values that are committed so far, each partition in order. */
    public static List<String> read(String servers, String topic) {
        return TopicContents.committed(servers, topic).stream()
                .map(record -> new String(record.value(), UTF_8))
                .toList();
    }
}
