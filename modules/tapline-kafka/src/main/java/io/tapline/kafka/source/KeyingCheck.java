package io.tapline.kafka.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.source.SourceEvent;

/**
 * Notices that a topic is not keyed by sensor, which shows when one sensor appears in two partitions.
 *
 * <p>No reader sees all partitions, so each reader reports to the {@link PartitionEnumerator} where it has seen a
 * sensor. To keep those events few, it watches only the sensors with the lowest hashes. Every reader therefore picks
 * much the same ones.
 */
final class KeyingCheck {
    private static final int WATCHED = 16;

    record SensorSeenEvent(String sensor, String topic, int partition) implements SourceEvent {
        @Override
        public String toString() {
            return topic + "-" + partition;
        }
    }

    private final Map<String, List<SensorSeenEvent>> bySensor = new HashMap<>();
    private int highestRank = Integer.MAX_VALUE;

    /**
     * Notes where a sensor was seen. Returns true if the sensor is watched, and this is news of its first or second
     * partition.
     */
    boolean add(String sensor, String topic, int partition) {
        if (rank(sensor) >= highestRank) {
            return false;
        }
        List<SensorSeenEvent> seen = bySensor.computeIfAbsent(sensor, key -> new ArrayList<>());
        SensorSeenEvent event = new SensorSeenEvent(sensor, topic, partition);
        if (seen.size() > 1 || seen.contains(event)) {
            return false;
        }
        seen.add(event);
        if (bySensor.size() > WATCHED) {
            String highest = bySensor.keySet().stream()
                    .max(Comparator.comparingInt(KeyingCheck::rank))
                    .orElseThrow();
            bySensor.remove(highest);
            highestRank = rank(highest);
        }
        return true;
    }

    List<SensorSeenEvent> of(String sensor) {
        return bySensor.getOrDefault(sensor, List.of());
    }

    /** Scrambles the hash, since similar names have similar hashes. */
    private static int rank(String sensor) {
        return sensor.hashCode() * 0x9E3779B9;
    }
}
