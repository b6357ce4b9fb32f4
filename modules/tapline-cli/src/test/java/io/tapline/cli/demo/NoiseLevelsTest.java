package io.tapline.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NoiseLevelsTest {
    @Test
    void findsTheHumAndNoiseThatWerePutIn() {
        SplittableRandom random = new SplittableRandom(1);
        for (DemoSensor sensor : DemoSensor.ALL) {
            NoiseLevels found = NoiseLevels.of(
                    sensor,
                    IntStream.range(0, 20_000)
                            .mapToObj(i -> sensor.sample(i, random))
                            .toList());

            assertThat(found.hum()).isCloseTo(sensor.hum() / Math.sqrt(2), withinPercentage(2));
            assertThat(found.noise()).isCloseTo(sensor.noise(), withinPercentage(2));
        }
    }
}
