package io.tapline.job;

import io.tapline.kafka.KafkaInput;
import io.tapline.kafka.KafkaTopic;
import io.tapline.pipeline.Input;
import io.tapline.rules.yaml.YamlValue;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.fs.Path;

/** Reserves the topics and folders of a job, and refuses one that another part of it already uses. */
final class Locations {
    private final Map<String, String> owners = new LinkedHashMap<>();
    private final Map<List<String>, String> transactionOwners = new HashMap<>();

    void claim(KafkaTopic topic, String owner, YamlValue key, Input source) {
        String other = source instanceof KafkaInput kafka && kafka.reads(topic)
                ? "source"
                : owners.putIfAbsent(topic + "/", owner);
        if (other != null) {
            throw key.error(owner + " and " + other + " each need a topic of their own");
        }
    }

    /** Two sinks with one prefix would abort each other's transactions. */
    void claimTransactions(String servers, String prefix, String owner, YamlValue key) {
        String other = transactionOwners.putIfAbsent(List.of(servers, prefix), owner);
        if (other != null) {
            throw key.error(owner + " and " + other + " each need a transactional-id-prefix of their own");
        }
    }

    void claim(Path path, String owner, YamlValue key) {
        String place = path + "/";
        owners.forEach((taken, other) -> {
            if (place.startsWith(taken) || taken.startsWith(place)) {
                throw key.error(owner + " and " + other + " each need a path of their own, neither inside the other");
            }
        });
        owners.put(place, owner);
    }
}
