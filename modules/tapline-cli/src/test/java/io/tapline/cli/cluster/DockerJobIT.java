package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.cli.run.Feed;
import io.tapline.cli.run.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The job file of {@code docker/}, unchanged, under the Flink settings of each of its two deployments. */
class DockerJobIT {
    private static final String REJECTS = "rejects";

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private Broker kafka;
    private Postgres database;
    private Path jobFile;

    @BeforeEach
    void startServers(@TempDir Path tables) throws Exception {
        database = new Postgres(tables);
        kafka = new Broker(folder.resolve("kafka"), Sensors.TOPIC, Audit.TOPIC, REJECTS);
        jobFile = DockerFiles.copyJobTo(folder);
    }

    @AfterEach
    void stopServers() throws Exception {
        database.close();
        kafka.close();
    }

    @Test
    void runsInASessionWithAndWithoutTheVectorFlag() throws Exception {
        try (Cluster cluster = new Cluster(folder.resolve("flink"), DockerFiles.composeSettings(), kafka.servers())) {
            cluster.useDatabase(database);
            cluster.startSession();
            cluster.startTaskManager("vector", true);
            cluster.startTaskManager("portable", false);
            ClusterJob job = cluster.submit(jobFile);

            assertFilters(job);

            List<String> hosts = job.hosts();
            assertThat(hosts).containsExactlyInAnyOrder("vector", "vector", "portable", "portable");
            assertThat(job.metric("vectorBits").stream().map(bits -> bits > 0 ? "vector" : "portable"))
                    .isEqualTo(hosts);
            Patience.until(
                    "output from every subtask", () -> !job.metric("samplesOut").contains(0L));
            assertThat(cluster.process("portable").log()).contains("start Java with --add-modules");
        }
    }

    @Test
    void runsAsAnApplication() throws Exception {
        try (Cluster cluster =
                new Cluster(folder.resolve("flink"), DockerFiles.deploymentSettings(), kafka.servers())) {
            cluster.useDatabase(database);
            cluster.startTaskManager("vector", true);
            String entryClass = DockerFiles.deployment().at("/job/entryClass").asText();
            ClusterJob job = cluster.startApplication(entryClass, jobFile);

            assertFilters(job);

            assertThat(job.metric("vectorBits")).hasSize(2).allMatch(bits -> bits > 0);
        }
    }

    private void assertFilters(ClusterJob job) throws Exception {
        Files.delete(jobFile);
        try (Sensors sensors = new Sensors(kafka.servers(), Duration.ofMillis(50));
                Audit audit = new Audit(job.cluster(), kafka.servers(), sensors, DockerFiles.taps());
                var producer = Topics.producer(kafka.servers())) {
            producer.send(new ProducerRecord<>(Sensors.TOPIC, "junk"));
            for (int i = 0; i < 16; i++) {
                sensors.start("sensor-" + i);
            }
            // Nothing comes out until a sensor's clock has run for max-disorder.
            Patience.until("enough input", () -> sensors.segments.stream().allMatch(segment -> segment.sent > 2000));
            sensors.pause();
            audit.catchUp();
        }
        Patience.until(
                "the reject", () -> !Topics.read(kafka.servers(), REJECTS).isEmpty());
        assertThat(Topics.read(kafka.servers(), REJECTS))
                .map(reject -> Feed.parse(reject).get("reason").asText())
                .containsExactly("malformed");
        // The table gets its rows before Kafka commits them, so it is the same once the job has caught up.
        Patience.until("the same samples in the table and in Kafka", () -> SinkRow.inTable(database)
                .equals(SinkRow.inKafka(kafka.servers(), sensor -> Sensors.PERIOD_MILLIS)));
        assertThat(job.restores()).isZero();
    }
}
