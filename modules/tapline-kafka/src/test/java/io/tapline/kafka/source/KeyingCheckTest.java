package io.tapline.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyingCheckTest {
    @ParameterizedTest
    @CsvSource({"1, false", "100000, false", "1, true", "100000, true"})
    void readersOfOnePartitionEachNeedFewEventsToShowWhetherATopicIsKeyed(int sensors, boolean keyed) {
        Random random = new Random(3);
        List<KeyingCheck> readers =
                IntStream.range(0, 4).mapToObj(i -> new KeyingCheck()).toList();
        KeyingCheck finder = new KeyingCheck();
        int words = 0;
        boolean spread = false;
        for (int i = 0; i < 300_000; i++) {
            String sensor = "sensor-" + i % sensors;
            int partition = keyed ? i % sensors % 4 : random.nextInt(4);
            if (readers.get(partition).add(sensor, "t", partition)) {
                words++;
                finder.add(sensor, "t", partition);
                spread |= finder.of(sensor).size() > 1;
            }
        }

        assertThat(spread).isEqualTo(!keyed);
        assertThat(words).isLessThan(1500);
    }
}
