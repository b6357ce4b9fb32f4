package io.tapline.job;

import io.tapline.kafka.KafkaOutput;
import io.tapline.kafka.KafkaTopic;
import io.tapline.messages.OutputFormat;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.Output;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.util.List;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Reads a sink of type {@code kafka}. */
final class KafkaSinkKeys {
    static final List<String> KEYS =
            List.of("servers", "topic", "properties", "delivery", "transactional-id-prefix", "if-lost", "time-unit");

    private KafkaSinkKeys() {}

    static Output read(SinkEntry entry) {
        YamlSection keys = entry.keys();
        Input source = entry.section().source();
        OutputFormat format = entry.format();
        KafkaTopic topic = KafkaKeys.read(keys, ProducerConfig.configDef());
        entry.section().locations().claim(topic, entry.owner(), keys.placeOf("topic"), source);
        boolean atLeastOnce = keys.optional("delivery")
                .filter(value ->
                        value.oneOf(List.of("exactly-once", "at-least-once")).equals("at-least-once"))
                .isPresent();
        // The prefix is the same in every run, so that a new run aborts the transactions that a killed one left open.
        String prefix = keys.optional("transactional-id-prefix")
                .map(YamlValue::text)
                .orElse(String.join("-", "tapline", entry.section().jobName(), source.name(), topic.name()));
        if (!atLeastOnce) {
            entry.section()
                    .locations()
                    .claimTransactions(topic.servers(), prefix, entry.owner(), keys.placeOf("transactional-id-prefix"));
        }
        boolean continuesAfterLoss = keys.optional("if-lost")
                .filter(value -> value.oneOf(List.of("stop", "continue")).equals("continue"))
                .isPresent();
        return new KafkaOutput(
                topic,
                format,
                atLeastOnce ? DeliveryGuarantee.AT_LEAST_ONCE : DeliveryGuarantee.EXACTLY_ONCE,
                prefix,
                continuesAfterLoss);
    }
}
