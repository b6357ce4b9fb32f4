package io.tapline.kafka.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.source.SourceEvent;

/**
 * Notices a topic that is not keyed by sensor, from the partitions in which a few sensors have been seen. No reader sees
 * all partitions, so each watches the sensors with the lowest hashes, and tells the {@link PartitionEnumerator} what is new.
 */
final class KeyingCheck {
    private static final int WATCHED = 16;

    record Sighting(String sensor, String topic, int partition) implements SourceEvent {
        @Override
        public String toString() {
            return topic + "-" + partition;
        }
    }

    private final Map<String, List<Sighting>> bySensor = new HashMap<>();
    private int highestRank = Integer.MAX_VALUE;

    /** Whether this is a watched sensor's first or second partition. */
    boolean add(String sensor, String topic, int partition) {
        if (rank(sensor) >= highestRank) {
            return false;
        }
        List<Sighting> seen = bySensor.computeIfAbsent(sensor, key -> new ArrayList<>());
        Sighting sighting = new Sighting(sensor, topic, partition);
        if (seen.size() > 1 || seen.contains(sighting)) {
            return false;
        }
        seen.add(sighting);
        if (bySensor.size() > WATCHED) {
            String highest = bySensor.keySet().stream()
                    .max(Comparator.comparingInt(KeyingCheck::rank))
                    .orElseThrow();
            bySensor.remove(highest);
            highestRank = rank(highest);
        }
        return true;
    }

    List<Sighting> of(String sensor) {
        return bySensor.getOrDefault(sensor, List.of());
    }

    /** Spreads the hashes of like names. */
    private static int rank(String sensor) {
        return sensor.hashCode() * 0x9E3779B9;
    }
}
