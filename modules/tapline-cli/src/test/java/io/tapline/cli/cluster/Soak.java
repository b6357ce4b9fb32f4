package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sensors come and go, and one task manager is killed again and again. The other lives through it all, so that a leak
 * adds up there. Runs only when asked for by name; docs/fault-campaign.md has the command.
 */
class Soak {
    private static final Duration LENGTH = Duration.ofMinutes(Long.getLong("soak.minutes", 20));
    private static final int SENSORS = 100;

    /** One sensor is replaced each second, and a kill follows this many. */
    private static final int SECONDS_PER_ROUND = 60;

    private record Round(long taskManagerHeap, long jobManagerHeap, long checkpointBytes) {}

    private final Random random = new Random(1);
    private final List<Segment> live = new ArrayList<>();
    private final List<Round> rounds = new ArrayList<>();
    private int names;

    @Test
    void memoryAndStateStayFlatAndTheOutputExact(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
            throws Exception {
        try (Broker kafka = new Broker(folder.resolve("kafka"), Sensors.TOPIC, Audit.TOPIC);
                Cluster cluster = new Cluster(folder.resolve("flink"), DockerFiles.composeSettings(), kafka.servers());
                Sensors sensors = new Sensors(kafka.servers(), Duration.ofMillis(500))) {
            cluster.startSession();
            cluster.startTaskManager("survivor", true);
            cluster.startTaskManager("victim", false);
            JobText text = new JobText(folder, kafka.servers(), kafka.servers());
            text.taps = JobText.symmetricNoise(101);
            text.idleTimeout = Duration.ofSeconds(30);
            text.interval = Duration.ofSeconds(5);
            text.records = "blocks";
            ClusterJob job = text.submit(cluster);
            try (Audit audit = new Audit(cluster, kafka.servers(), sensors, text.taps)) {
                soak(job, sensors, audit);
                live.forEach(sensors::end);
                audit.finish();
                Patience.until("no sensor in the state", () -> job.total("liveSensors") == 0);
                audit.readFor(text.interval.multipliedBy(3));
                System.out.printf(
                        "%d kills, %d restores, %d sensors, %d samples exact; with no sensor, a checkpoint of %d bytes%n",
                        rounds.size(), job.restores(), names, audit.samples(), checkpointBytes(job));
            }
        }
        assertFlat("the task manager's heap", Round::taskManagerHeap);
        assertFlat("the checkpoint", Round::checkpointBytes);
    }

    private void soak(ClusterJob job, Sensors sensors, Audit audit) throws Exception {
        Cluster cluster = job.cluster();
        while (live.size() < SENSORS) {
            live.add(sensors.start("sensor-" + names++));
        }
        FlinkProcess survivor = cluster.process("survivor");
        System.out.println("seconds,samples,liveSensors,taskManagerHeap,jobManagerHeap,checkpointBytes");
        long start = System.nanoTime();
        while (System.nanoTime() - start < LENGTH.toNanos()) {
            for (int second = 0; second < SECONDS_PER_ROUND; second++) {
                audit.readFor(Duration.ofSeconds(1));
                replaceOne(sensors);
            }
            assertThat(survivor.isAlive())
                    .as("the task manager whose heap is watched lives")
                    .isTrue();
            Round round = new Round(
                    survivor.liveHeapBytes(),
                    cluster.process(Cluster.JOB_MANAGER).liveHeapBytes(),
                    checkpointBytes(job));
            rounds.add(round);
            System.out.printf(
                    "%d,%d,%d,%d,%d,%d%n",
                    Duration.ofNanos(System.nanoTime() - start).toSeconds(),
                    audit.samples(),
                    job.total("liveSensors"),
                    round.taskManagerHeap(),
                    round.jobManagerHeap(),
                    round.checkpointBytes());
            int restores = job.restores();
            cluster.killAndReplace("victim");
            audit.readUntil("a restore", () -> job.restores() > restores);
        }
    }

    /** One in four comes back, a minute later by its own clock. */
    private void replaceOne(Sensors sensors) {
        Segment gone = live.remove(random.nextInt(live.size() / 2));
        sensors.end(gone);
        live.add(
                random.nextInt(4) == 0
                        ? sensors.start(new Segment(gone.sensor, gone.time(gone.sent) + 60_000, gone.periodMillis))
                        : sensors.start("sensor-" + names++));
    }

    private static long checkpointBytes(ClusterJob job) throws Exception {
        return job.checkpoints().at("/latest/completed/state_size").asLong();
    }

    /** The first third of the run is a warm-up. */
    private void assertFlat(String what, ToLongFunction<Round> figure) {
        int third = rounds.size() / 3;
        assertThat(mean(rounds.subList(rounds.size() - third, rounds.size()), figure))
                .as("%s in the last third, against the second", what)
                .isLessThan(1.1 * mean(rounds.subList(third, 2 * third), figure));
    }

    private static double mean(List<Round> some, ToLongFunction<Round> figure) {
        return some.stream().mapToLong(figure).average().orElseThrow();
    }
}
