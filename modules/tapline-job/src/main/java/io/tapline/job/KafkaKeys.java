package io.tapline.job;

import io.tapline.kafka.KafkaTopic;
import io.tapline.kafka.login.PerJobSaslClients;
import io.tapline.rules.yaml.SpellingHints;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;

/** Reads the keys that Kafka sources and sinks share. */
final class KafkaKeys {
    private static final Map<String, String> SET_ELSEWHERE = Map.of(
            "bootstrap.servers", "give the brokers as 'servers'",
            "transactional.id", "set 'transactional-id-prefix' instead",
            "key.serializer", "Tapline writes its own bytes; see 'format'",
            "value.serializer", "Tapline writes its own bytes; see 'format'",
            "key.deserializer", "Tapline reads the bytes itself; see 'format'",
            "value.deserializer", "Tapline reads the bytes itself; see 'format'",
            "auto.offset.reset", "set 'start' instead");

    private KafkaKeys() {}

    /**
     * Reads the brokers, the topic and the properties. {@code client} is Kafka's definition of a consumer's or a
     * producer's properties.
     */
    static KafkaTopic read(YamlSection keys, ConfigDef client) {
        return read(keys, client, keys.required("topic", "the topic's name").parse(KafkaTopic::checkName));
    }

    static KafkaTopic read(YamlSection keys, ConfigDef client, String name) {
        YamlValue servers = keys.required("servers", "the brokers, such as localhost:9092");
        List<YamlValue> addresses = servers.isList() ? servers.items() : List.of(servers);
        return new KafkaTopic(
                String.join(
                        ",",
                        addresses.stream()
                                .map(address -> address.parse(KafkaTopic::checkServers))
                                .toList()),
                name,
                keys.optional("properties")
                        .map(properties -> properties(properties.section(), client))
                        .orElse(Map.of()));
    }

    /** Checks a section of client properties, and registers its passwords so that no message shows them. */
    private static Map<String, String> properties(YamlSection section, ConfigDef client) {
        Map<String, String> properties = new HashMap<>();
        Map<String, YamlValue> places = section.flattened();
        places.forEach((key, value) -> {
            if (SET_ELSEWHERE.containsKey(key)) {
                throw value.error(SET_ELSEWHERE.get(key));
            }
            String text = value.isList() ? String.join(",", value.texts()) : value.anyText();
            ConfigDef.ConfigKey known = client.configKeys().get(key);
            boolean secret = known == null ? GlobalConfiguration.isSensitive(key) : known.type.isSensitive();
            value.conceal(secret && !value.isList());
            if (known == null) {
                SpellingHints.slipFor(key, client.names())
                        .ifPresent(
                                near -> value.warn("Kafka may not know this property; did you mean '" + near + "'?"));
            } else if (key.equals(SaslConfigs.SASL_JAAS_CONFIG)) {
                value.parse(KafkaTopic::checkLogin);
            } else {
                check(known, text, value);
            }
            properties.put(key, text);
        });
        LoginChecks.run(properties, places, client);
        PerJobSaslClients.addTo(properties);
        return Map.copyOf(properties);
    }

    private static void check(ConfigDef.ConfigKey property, String text, YamlValue place) {
        // A class may be on the cluster only, and Kafka's config providers fill in ${provider:...} later.
        if (property.type == ConfigDef.Type.CLASS || text.contains("${")) {
            return;
        }
        try {
            Object parsed = ConfigDef.parseType(property.name, text, property.type);
            if (property.validator != null) {
                property.validator.ensureValid(property.name, parsed);
            }
        } catch (ConfigException e) {
            throw place.error(String.valueOf(e.getMessage()));
        }
    }
}
