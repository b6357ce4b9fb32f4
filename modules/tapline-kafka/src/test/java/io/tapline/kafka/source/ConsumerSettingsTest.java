package io.tapline.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.kafka.KafkaTopic;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConsumerSettingsTest {
    @Test
    void everyClientsIdStartsWithTheOneThatTheUserGave() {
        assertThat(prefix(Map.of("client.id", "plant-7", "group.id", "g"))).isEqualTo("plant-7");
        assertThat(prefix(Map.of("client.id", "plant-7", "client.id.prefix", "p")))
                .isEqualTo("p");
        assertThat(prefix(Map.of("group.id", "g"))).isEqualTo("g");
        assertThat(prefix(Map.of())).startsWith("tapline-");
    }

    private static String prefix(Map<String, String> properties) {
        return ConsumerSettings.of(new KafkaTopic("localhost:9092", "t", properties), false, true)
                .getProperty("client.id.prefix");
    }
}
