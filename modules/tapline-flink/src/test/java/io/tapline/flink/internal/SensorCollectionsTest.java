package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.flink.internal.SensorStore.SensorEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Compares the hand-written collections with the JDK's. */
class SensorCollectionsTest {
    private final Random random = new Random(1);

    @Test
    void theCacheIsAMapEvenForNamesWithOneHash() {
        SensorCache<String> cache = new SensorCache<>();
        Map<String, SensorEntry<String>> map = new HashMap<>();
        for (int i = 0; i < 20_000; i++) {
            String name = List.of("AaAa", "AaBB", "BBAa", "BBBB").get(random.nextInt(4)) + random.nextInt(100);
            assertThat(cache.get(name)).isSameAs(map.get(name));
            SensorEntry<String> entry =
                    map.computeIfAbsent(name, key -> new SensorEntry<>(key, "", new SensorStatus(0, 0, 0, 0, 0)));
            if (random.nextInt(3) == 0) {
                cache.remove(map.remove(name));
            } else {
                cache.add(entry);
            }
        }
        assertThat(cache.all()).containsExactlyInAnyOrderElementsOf(map.values());
    }

    @Test
    void theEarliestHoldIsTheLeastOfThoseThatRemain() {
        WatermarkHolds holds = new WatermarkHolds();
        List<Long> times = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            if (random.nextInt(20) < times.size()) {
                holds.count(times.remove(random.nextInt(times.size())), -1);
            } else {
                times.add(random.nextLong(-3, 3) * 251 + random.nextInt(3));
                holds.count(times.get(times.size() - 1), 1);
            }
            assertThat(holds.earliest()).isEqualTo(times.stream().reduce(SensorStatus.NO_HOLD, Math::min));
        }
    }
}
