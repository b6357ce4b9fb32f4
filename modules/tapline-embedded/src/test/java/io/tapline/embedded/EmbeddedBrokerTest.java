package io.tapline.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {
    @TempDir
    Path folder;

    @Test
    void keepsItsTopicsAcrossARestartOnTheSamePort() throws Exception {
        int port;
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("data"), 0);
                var producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.servers()),
                        new StringSerializer(),
                        new StringSerializer())) {
            port = broker.port();
            broker.createTopic("kept", 2);
            producer.send(new ProducerRecord<>("kept", "hello")).get();

            assertThatThrownBy(() -> EmbeddedBroker.start(folder.resolve("other"), port))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("cannot listen on " + broker.servers());
        }
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("data"), port)) {
            broker.createTopic("kept", 2);
            assertThat(TopicContents.committed(broker.servers(), "kept"))
                    .extracting(message -> new String(message.value(), StandardCharsets.UTF_8))
                    .containsExactly("hello");
        }
    }

    @Test
    void leavesAFolderOfOtherFilesAlone() throws Exception {
        Files.writeString(folder.resolve("notes.txt"), "mine");

        assertThatThrownBy(() -> EmbeddedBroker.start(folder, 0)).hasMessageContaining("a folder of its own");
        assertThat(folder.toFile().list()).containsExactly("notes.txt");
    }
}
