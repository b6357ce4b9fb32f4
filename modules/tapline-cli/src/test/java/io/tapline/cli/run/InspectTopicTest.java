package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inspects the topics of a real broker, which also has a listener with a login. */
class InspectTopicTest {
    private static final String PASSWORD = "correct-horse-42";
    private static final String PLAIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";
    private static final String LOGIN = PLAIN + " username=\"alice\" password=\"" + PASSWORD + "\";";
    private static final String GUARDED = Loopback.HOST + ":" + Loopback.freePort();
    private static final long START = 1_700_000_000_000L;
    private static final int SAMPLES = 3000;

    private static EmbeddedBroker broker;

    @TempDir
    Path folder;

    /** The topic {@code spread} has a level of 3 under hum, at 500 Hz, in partitions drawn at random. */
    @BeforeAll
    static void startBroker(@TempDir Path data) throws Exception {
        broker = EmbeddedBroker.start(data, 0, settings -> {
            settings.put("listeners", settings.get("listeners") + ",SASL_PLAINTEXT://" + GUARDED);
            String protocols = "listener.security.protocol.map";
            settings.put(protocols, settings.get(protocols) + ",SASL_PLAINTEXT:SASL_PLAINTEXT");
            settings.put("sasl.enabled.mechanisms", "PLAIN");
            settings.put(
                    "listener.name.sasl_plaintext.plain.sasl.jaas.config", PLAIN + " user_alice=\"" + PASSWORD + "\";");
        });
        for (String topic : List.of("spread", "empty", "binary", "filtered")) {
            broker.createTopic(topic, 3);
        }
        Random random = new Random(1);
        long now = System.currentTimeMillis();
        try (var producer = Topics.producer(broker.servers())) {
            for (int n = 0; n < SAMPLES; n++) {
                double value = 3 + Math.sin(2 * Math.PI * 50 * n / 500) + 0.001 * random.nextGaussian();
                String message = "{\"id\":\"a\",\"ts\":" + (START + 2 * n) + ",\"v\":" + value + "}";
                producer.send(new ProducerRecord<>("spread", random.nextInt(3), now + n / 5, null, message));
            }
            producer.send(new ProducerRecord<>("binary", "\u0002\u0001\u0003"));
        }
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    private static Outcome inspect(String servers, String topic, Object... more) {
        return Outcome.of(Stream.concat(Stream.of("inspect", "--servers", servers, "--topic", topic), Stream.of(more))
                .toArray());
    }

    @Test
    void theNewestPartOfAnUnkeyedTopicShowsNoFalseGaps() {
        JsonNode found = Feed.parse(inspect(broker.servers(), "spread", "--messages", 1500, "--format", "json")
                .succeeded()
                .out());

        JsonNode sensor = found.get("sensors").get(0);
        assertThat(found.get("keyed").asBoolean()).isFalse();
        assertThat(sensor.get("samples").asInt()).isBetween(1300, 1503);
        assertThat(List.of(sensor.get("gaps").asInt(), sensor.get("disorder").asInt()))
                .containsOnly(0);
        assertThat(sensor.get("rate").asDouble()).isEqualTo(500);
    }

    @Test
    void theJobLogsInWithoutHoldingTheSecret() throws Exception {
        Path client = Files.writeString(
                folder.resolve("client.properties"),
                "bootstrap.servers=" + GUARDED
                        + "\ngroup.id=others\nsecurity.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config="
                        + LOGIN);
        Path job = folder.resolve("job.yaml");

        Outcome outcome =
                inspect(GUARDED, "spread", "--properties", client, "--job", job).succeeded();

        assertThat(Files.readString(job) + outcome).doesNotContain(PASSWORD, "others");
        Files.writeString(job, Files.readString(job).replace("source:\n", "source:\n  bounded: true\n"));
        Outcome.of("run", job).succeeded();
        List<String> output = Topics.read(broker.servers(), "filtered");
        assertThat(output).hasSize(SAMPLES);
        assertThat(output.subList(500, SAMPLES - 500))
                .allSatisfy(message ->
                        assertThat(Feed.parse(message).get("value").asDouble()).isCloseTo(3, within(0.01)));
    }

    @Test
    void aSecretInAFlagBecomesAVariable() throws IOException {
        Path job = folder.resolve("job.yaml");

        Outcome outcome = inspect(
                        GUARDED,
                        "spread",
                        "--job",
                        job,
                        "--property",
                        "security.protocol=SASL_PLAINTEXT",
                        "--property",
                        "sasl.mechanism=PLAIN",
                        "--property",
                        "sasl.jaas.config=" + LOGIN,
                        "--property",
                        "vendor.api.secret=" + PASSWORD)
                .succeeded();

        assertThat(Files.readString(job) + outcome).doesNotContain(PASSWORD);
        assertThat(job).content().contains("sasl.jaas.config: \"${KAFKA_SASL_JAAS_CONFIG}\"");
        assertThat(outcome.err()).contains("Set KAFKA_SASL_JAAS_CONFIG");
    }

    @Test
    void commitsNoOffsetAndCreatesNoTopic() throws Exception {
        inspect(broker.servers(), "spread", "--property", "group.id=g", "--property", "enable.auto.commit=true")
                .succeeded();
        Outcome missing = inspect(broker.servers(), "spraed", "--property", "allow.auto.create.topics=true");

        assertThat(missing.exited(2).err()).contains("there is no topic spraed", "did you mean 'spread'?");
        try (Admin admin = broker.admin()) {
            assertThat(admin.listTopics().names().get()).doesNotContain("spraed");
            assertThat(admin.listGroups().all().get()).isEmpty();
        }
    }

    @Test
    void eachTopicThatGivesNoSampleHasItsOwnMessage() {
        Path job = folder.resolve("job.yaml");

        assertThat(inspect(broker.servers(), "empty", "--job", job).exited(2).err())
                .contains("is empty");
        assertThat(inspect(broker.servers(), "binary").exited(2).err()).contains("binary; one is 02 01 03", "--schema");
        assertThat(inspect(
                                GUARDED,
                                "spread",
                                "--property",
                                "security.protocol=SASL_PLAINTEXT",
                                "--property",
                                "sasl.mechanism=PLAIN",
                                "--property",
                                "sasl.jaas.config=" + LOGIN.replace(PASSWORD, "wrong-one"))
                        .exited(1)
                        .err())
                .contains("refused the login")
                .doesNotContain("wrong-one");
        assertThat(folder).isEmptyDirectory();
    }
}
