package io.tapline.kafka.source;

import io.tapline.kafka.source.MergeQueue.Entry;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Tracks the reading times of each sensor's messages that wait in a {@link PartitionMerge}, to order messages with the
 * same Kafka timestamp. Only times of the same sensor are compared, since two sensors' clocks need not agree.
 */
final class WaitingTimesBySensor {
    private final Map<String, PriorityQueue<Entry>> bySensor = new HashMap<>();

    void add(Entry entry) {
        if (entry.firstReading != null) {
            bySensor.computeIfAbsent(
                            entry.firstReading.sensor(),
                            sensor -> new PriorityQueue<>(Comparator.comparingLong(Entry::readingTime)))
                    .add(entry);
        }
    }

    void remove(Entry entry) {
        if (entry.firstReading != null) {
            bySensor.computeIfPresent(entry.firstReading.sensor(), (sensor, waiting) -> {
                waiting.remove(entry);
                return waiting.isEmpty() ? null : waiting;
            });
        }
    }

    /** Whether releasing this message would overtake an earlier reading of the same sensor. */
    boolean wouldOvertake(Entry entry) {
        PriorityQueue<Entry> waiting = entry.firstReading == null ? null : bySensor.get(entry.firstReading.sensor());
        return waiting != null && waiting.element().readingTime() < entry.readingTime();
    }
}
