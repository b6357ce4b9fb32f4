package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapline.cli.run.Feed;
import io.tapline.cli.run.Topics;
import io.tapline.embedded.Loopback;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Draws faults from a seed while sensors send, come and go. The {@link Audit} checks every sample, and the rejects must
 * be the resent samples, the unreadable messages and the bad rules, each once. A table and Parquet files must end up
 * with exactly Kafka's samples. {@code .ci/faults} runs it.
 */
class FaultCampaign {
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final int COUNT = Integer.getInteger("faults.count", 10);
    private static final int SENSORS = 12;
    private static final int MOST_PARALLELISM = 4;

    /** One more than the job needs, so that it need not wait for a killed one's successor. */
    private static final List<String> TASK_MANAGERS = List.of("vector", "portable", "spare");

    private enum Fault {
        KILL,
        BROKER_RESTART,
        DATABASE_RESTART,
        RESCALE,
        CANCEL_AND_RESUME,
        RESEND,
        ADDED_PARTITION,
        REFUSED_MESSAGE,
        FAILING_NAME_LOOKUP,
        RULE_CHANGE
    }

    private final Random random = new Random(SEED);
    private final List<Segment> live = new ArrayList<>();
    private final Map<String, Integer> resent = new HashMap<>();
    private final Map<String, Integer> tally = new TreeMap<>();
    private final Map<String, Long> periodsMillis = new HashMap<>();
    private int names;
    private int unreadable;
    private int hostNames;
    private int partitions = Broker.PARTITIONS;
    private int parallelism = 2;

    private Broker broker;
    private Postgres database;
    private Cluster cluster;
    private Sensors sensors;
    private Audit audit;
    private JobText text;
    private ClusterJob job;
    private TunedSegment tuned;
    private RuleChanges changes;

    @Test
    void nothingIsLostOrDoubled(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder, @TempDir Path tables)
            throws Exception {
        try (Broker kafka = broker = new Broker(folder.resolve("kafka"), Sensors.TOPIC, Audit.TOPIC, JobText.REJECTS);
                Postgres postgres = database = new Postgres(tables);
                Cluster flink = cluster = new Cluster(folder.resolve("flink"), settings(), kafka.servers());
                Sensors feed = sensors = new Sensors(kafka.servers(), Duration.ofMillis(250))) {
            text = new JobText(folder, kafka.servers(), kafka.servers());
            text.idleTimeout = Duration.ofSeconds(30);
            text.interval = Duration.ofMillis(500);
            text.records = "blocks";
            text.hasControl = true;
            text.backend = random.nextBoolean() ? "hashmap" : "rocksdb";
            Path lake = folder.resolve("lake");
            text.moreSinks = """
                    - {name: table, type: jdbc, url: '%s', table: filtered, username: %s, password: %s}
                    - {name: lake, type: file, path: '%s', format: parquet, partition-by: hour}
                    """.formatted(postgres.url(), Postgres.USER, Postgres.PASSWORD, lake);
            flink.startSession();
            for (String name : TASK_MANAGERS) {
                flink.startTaskManager(name, name.equals("vector"));
            }
            job = flink.submitQuickly(text.write(), parallelism, null);
            try (Audit reader = audit = new Audit(flink, kafka.servers(), feed, text.taps)) {
                long start = System.nanoTime();
                run();
                finish();
                compareSinks(lake);
                System.out.printf(
                        "seed %d: %d faults in %d s %s; %,d samples of %d sensors exact; %,d resent samples rejected;"
                                + " %d sets of rules and %d bad messages%n",
                        SEED,
                        COUNT,
                        Duration.ofNanos(System.nanoTime() - start).toSeconds(),
                        tally,
                        reader.samples(),
                        periodsMillis.size(),
                        resent.values().stream().mapToInt(Integer::intValue).sum(),
                        changes.sets(),
                        changes.badOffsets().size());
            }
        }
    }

    /** The cluster of the Compose file, but quick to notice a loss and to start again. */
    private static Map<String, String> settings() throws Exception {
        Map<String, String> settings = new HashMap<>(DockerFiles.composeSettings());
        settings.put("heartbeat.interval", "300ms");
        settings.put("restart-strategy.type", "fixed-delay");
        settings.put("restart-strategy.fixed-delay.attempts", "1000");
        settings.put("restart-strategy.fixed-delay.delay", "200ms");
        settings.put("web.refresh-interval", "200ms");
        return settings;
    }

    /** Each kind comes once in every round, in any order. */
    private void run() throws Exception {
        while (live.size() < SENSORS) {
            addSensor(random.nextInt(partitions));
        }
        addTunedSensor();
        settle();
        List<Fault> round = new ArrayList<>();
        for (int number = 1; number <= COUNT; number++) {
            if (round.isEmpty()) {
                round.addAll(List.of(Fault.values()));
                Collections.shuffle(round, random);
            }
            Fault fault = round.remove(0);
            // A random wait lets the fault hit any phase of a checkpoint.
            Thread.sleep(random.nextLong(text.interval.toMillis()));
            tally.merge(fault + " on " + text.backend, 1, Integer::sum);
            System.out.printf(
                    "%tT fault %d: %s on %s at parallelism %d%n",
                    System.currentTimeMillis(), number, fault, text.backend, parallelism);
            inflict(fault);
        }
    }

    private void inflict(Fault fault) throws Exception {
        switch (fault) {
            case KILL -> kill();
            case BROKER_RESTART -> {
                broker.close();
                broker.startAgain();
            }
            case DATABASE_RESTART -> restartDatabase();
            case RESCALE -> rescale();
            case CANCEL_AND_RESUME -> resume(job.cancel());
            case RESEND -> resend();
            case ADDED_PARTITION -> addPartition();
            case REFUSED_MESSAGE -> sendRefusedMessage();
            case FAILING_NAME_LOOKUP -> restoreWhileTheNameIsUnknown();
            case RULE_CHANGE -> {
                changes.publish();
                awaitNewestRules();
            }
        }
    }

    /** Like a cancel, it does not wait for the job to get over a broker restart or a resend. */
    private void kill() throws Exception {
        int draw = random.nextInt(1 << 16);
        List<String> hosts = new ArrayList<>();
        Patience.until(
                "a task manager with a subtask",
                () -> hosts.addAll(
                        job.hosts().stream().filter(TASK_MANAGERS::contains).toList()));
        int restores = job.restores();
        changes.publish();
        cluster.killAndReplace(hosts.get(draw % hosts.size()));
        audit.readUntil("a restore", () -> job.restores() > restores);
        settle();
    }

    /** The database stays away until the job has missed it. */
    private void restartDatabase() throws Exception {
        long earlier = waitsForDatabase();
        database.crash();
        audit.readUntil("the job to miss the database", () -> waitsForDatabase() > earlier);
        database.start();
        settle();
    }

    private long waitsForDatabase() throws Exception {
        return cluster.logLines().stream()
                .filter(line -> line.contains("TableWriter the job waits for"))
                .count();
    }

    /** Through a savepoint, onto the other state backend. */
    private void rescale() throws Exception {
        settle();
        changes.publish();
        String savepoint = job.stopQuickly(false);
        parallelism = 1 + (parallelism + random.nextInt(MOST_PARALLELISM - 1)) % MOST_PARALLELISM;
        text.backend = text.backend.equals("hashmap") ? "rocksdb" : "hashmap";
        text.unaligned = random.nextBoolean();
        resume(savepoint);
    }

    private void resume(String snapshot) throws Exception {
        job = cluster.submitQuickly(text.write(), parallelism, snapshot);
        settle();
    }

    /** One sensor of each kind does so. */
    private void resend() {
        List<Segment> shuffled = new ArrayList<>(live);
        Collections.shuffle(shuffled, random);
        Set<Class<?>> kinds = new HashSet<>();
        for (Segment segment : shuffled) {
            if (kinds.add(segment.getClass())) {
                resent.merge(segment.sensor, sensors.resend(segment, 50 + random.nextInt(3000)), Integer::sum);
            }
        }
    }

    /** A sensor leaves, a new one starts in the partition, and one moves there as its key would. */
    private void addPartition() throws Exception {
        broker.growTo(Sensors.TOPIC, ++partitions);
        sensors.end(live.remove(1 + random.nextInt(live.size() - 1)));
        Segment mover = live.stream()
                .filter(segment -> segment.getClass() == Segment.class)
                .findFirst()
                .orElse(null);
        if (mover != null) {
            // Kafka keeps no order between partitions, so a sensor moves only after the job has committed its earlier
            // samples.
            int sent = mover.sent;
            Patience.until("a block behind any resend", () -> mover.sent > sent);
            sensors.mute(mover, true);
            audit.catchUp();
            mover.partition = partitions - 1;
            sensors.mute(mover, false);
        }
        addSensor(partitions - 1);
    }

    /** An unreadable message has no sensor to key its reject by, and the rejects' topic begins to need keys. */
    private void sendRefusedMessage() throws Exception {
        settle();
        Topics.configure(broker.servers(), JobText.REJECTS, "cleanup.policy", "compact");
        try (var producer = Topics.producer(broker.servers())) {
            producer.send(new ProducerRecord<>(Sensors.TOPIC, "unreadable"));
        }
        unreadable++;
        audit.readUntil("the reject", () -> malformedOffsets(Sensors.TOPIC).size() == unreadable);
        Topics.configure(broker.servers(), JobText.REJECTS, "cleanup.policy", "delete");
        settle();
    }

    /** As in a container that starts before the brokers' service has its name. */
    private void restoreWhileTheNameIsUnknown() throws Exception {
        String name = "broker-" + hostNames++ + ".test";
        text.sourceServers = broker.servers().replace(Loopback.HOST, name);
        job = cluster.submitQuickly(text.write(), parallelism, job.cancel());
        audit.readUntil("a restart", () -> job.restores() > 1);
        cluster.addHostName(name);
        settle();
    }

    private List<JsonNode> rejects(String reason) {
        return Topics.read(broker.servers(), JobText.REJECTS).stream()
                .map(Feed::parse)
                .filter(reject -> reject.get("reason").asText().equals(reason))
                .toList();
    }

    private List<Long> malformedOffsets(String topic) {
        return rejects("malformed").stream()
                .filter(reject -> reject.findPath("topic").asText().equals(topic))
                .map(reject -> reject.findPath("offset").asLong())
                .toList();
    }

    /** It is the first in the list, and never leaves. */
    private void addTunedSensor() {
        tuned = new TunedSegment(text.taps);
        // Its key would move it when a partition is added, and Kafka keeps no order between partitions.
        tuned.partition = 0;
        changes = new RuleChanges(broker.servers(), text, tuned, random);
        periodsMillis.put(tuned.sensor, tuned.periodMillis);
        live.add(0, sensors.start(tuned));
    }

    private void awaitNewestRules() throws Exception {
        audit.readUntil("output from the newest taps", tuned::hasNewestTaps);
        audit.readUntil("the rejects of the bad rules", () -> malformedOffsets(JobText.CONTROL)
                .containsAll(changes.badOffsets()));
    }

    private void addSensor(int partition) {
        int number = names++;
        Segment segment =
                switch (number % 6) {
                    case 0 -> new ChainSegment(String.valueOf(number));
                    case 1 -> new GridSegment(String.valueOf(number));
                    case 2 -> new Segment("single-" + number, Feed.START_MILLIS, Sensors.PERIOD_MILLIS);
                    case 3 -> new RecursiveSegment(String.valueOf(number));
                    case 4 -> new TagSegment(String.valueOf(number));
                    default -> new Segment("sensor-" + number, Feed.START_MILLIS, Sensors.PERIOD_MILLIS);
                };
        segment.partition = partition;
        periodsMillis.put(segment.sensor, segment.periodMillis);
        live.add(sensors.start(segment));
    }

    /** Waits until the job has committed output for samples that are sent from now on. */
    private void settle() throws Exception {
        Map<Segment, Integer> due = new HashMap<>();
        live.forEach(segment -> due.put(segment, Math.max(0, segment.computable(text.taps))));
        audit.readUntil("new output of all sensors", () -> live.stream()
                .allMatch(segment -> segment.checked > due.get(segment) + 10));
    }

    private void compareSinks(Path lake) throws Exception {
        List<SinkRow> kafka = SinkRow.inKafka(broker.servers(), periodsMillis::get);
        assertThat((long) kafka.size()).isEqualTo(audit.samples());
        SinkRow.assertSame("the table", SinkRow.inTable(database), kafka);
        SinkRow.assertSame("Parquet", SinkRow.inParquet(lake), kafka);
    }

    private void finish() throws Exception {
        settle();
        awaitNewestRules();
        live.forEach(sensors::end);
        audit.catchUp();
        job.stopQuickly(true);
        audit.finish();
        Map<String, Integer> rejected = new HashMap<>();
        rejects("duplicate")
                .forEach(reject -> rejected.merge(reject.get("sensor").asText(), 1, Integer::sum));
        assertThat(malformedOffsets(Sensors.TOPIC)).hasSize(unreadable);
        assertThat(malformedOffsets(JobText.CONTROL)).containsExactlyInAnyOrderElementsOf(changes.badOffsets());
        assertThat(Topics.read(broker.servers(), JobText.REJECTS))
                .hasSize(rejects("duplicate").size()
                        + unreadable
                        + changes.badOffsets().size());
        resent.values().removeIf(count -> count == 0);
        assertThat(rejected).isEqualTo(resent);
        assertThat(cluster.logLines()).noneMatch(line -> line.contains("data loss") || line.contains("is lost"));
    }
}
