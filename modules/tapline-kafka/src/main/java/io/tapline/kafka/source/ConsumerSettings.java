package io.tapline.kafka.source;

import io.tapline.kafka.KafkaTopic;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Builds the properties of the source's consumers and of the connector. The user's override Tapline's defaults. */
public final class ConsumerSettings {
    private static final String DISCOVERY_INTERVAL = KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key();

    private static final Map<String, String> DEFAULTS = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_committed",
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
            "false",
            // A topic that is deleted under the job must not come back with the broker's defaults.
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
            "false",
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            String.valueOf(PollLimits.MESSAGES),
            // A few fetches are in memory at once, and Kafka's 50 MB each would fill a small heap.
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            String.valueOf(8 << 20),
            // A sensor whose key has moved to a new partition looks silent until that is found.
            DISCOVERY_INTERVAL,
            "5000");

    private static final Map<String, String> MERGING = Map.of(
            // The merge keeps a fetch and a poll of every partition in memory, so both are small.
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            "4",
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            String.valueOf(256 << 10),
            // The merge may be waiting for a partition whose fetch is queued behind a fetch from idle partitions.
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            "20");

    private ConsumerSettings() {}

    public static Properties of(KafkaTopic topic, boolean isBounded, boolean isKeyed) {
        Map<String, String> defaults = new HashMap<>(DEFAULTS);
        defaults.putAll(isKeyed ? Map.of() : MERGING);
        Properties settings = topic.settings(defaults);

        settings.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class.getName());
        settings.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class.getName());
        // The consumer must throw when an offset is out of range, so that OffsetRecovery can report it.
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        settings.put(
                DISCOVERY_INTERVAL,
                isBounded ? "-1" : settings.getProperty(DISCOVERY_INTERVAL).strip());

        String group = settings.getProperty(ConsumerConfig.GROUP_ID_CONFIG);
        if (group == null) {
            settings.put(KafkaSourceOptions.COMMIT_OFFSETS_ON_CHECKPOINT.key(), "false");
        }
        // Each of the source's clients needs an id of its own, so the user's client.id is the start of them all.
        String clientId = settings.getProperty(
                ConsumerConfig.CLIENT_ID_CONFIG, group == null ? "tapline-" + UUID.randomUUID() : group);
        settings.putIfAbsent(KafkaSourceOptions.CLIENT_ID_PREFIX.key(), clientId);
        return settings;
    }
}
