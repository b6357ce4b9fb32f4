package io.tapline.cli.cluster;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;

/** The job that the failure tests vary, with its taps in a file. */
final class JobText {
    /** The transactional ids of this topic's sink start with those of the main sink. */
    static final String REJECTS = "filtered-rejects";

    static final String CONTROL = "rules";

    private final Path folder;

    private final String sinkServers;

    String sourceServers;
    double[] taps = symmetricNoise(41);
    long periodMillis = Sensors.PERIOD_MILLIS;
    Duration idleTimeout = Duration.ofHours(1);
    Duration interval = Duration.ofSeconds(1);
    String records = "samples";
    String backend = "hashmap";
    boolean unaligned;

    /** Whether the job has a control topic, and a rule for the {@link TunedSegment}. */
    boolean hasControl;

    /** Further items of the list of sinks, one a line. */
    String moreSinks = "";

    JobText(Path folder, String sourceServers, String sinkServers) {
        this.folder = folder;
        this.sourceServers = sourceServers;
        this.sinkServers = sinkServers;
    }

    /** Unlike a real filter's, the outer taps are large, so one wrong sample at the far end of the history shows. */
    static double[] symmetricNoise(int length) {
        return symmetricNoise(length, new Random(length));
    }

    static double[] symmetricNoise(int length, Random random) {
        double[] half = random.doubles(length / 2 + 1, 0.1, 1).toArray();
        double[] taps = new double[length];
        Arrays.setAll(taps, k -> half[Math.abs(k - length / 2)]);
        return taps;
    }

    /** Submits the job, and deletes its files. */
    ClusterJob submit(Cluster cluster, String... options) throws Exception {
        Path jobFile = write();
        ClusterJob job = cluster.submit(jobFile, options);
        Files.delete(folder.resolve("taps.txt"));
        Files.delete(jobFile);
        return job;
    }

    /** The producer's buffer is small, so that a slow broker blocks the sink at once. */
    Path write() throws IOException {
        Files.writeString(
                folder.resolve("taps.txt"),
                Arrays.stream(taps).mapToObj(String::valueOf).collect(joining("\n")));
        String text = """
                source: {type: kafka, servers: '%s', topic: readings}
                %s
                %s
                sink:
                  - name: sink
                    type: kafka
                    servers: '%s'
                    topic: filtered
                    records: %s
                    properties: {buffer.memory: 131072, batch.size: 16384}
                %s
                rejects: {type: kafka, servers: '%s', topic: filtered-rejects}
                checkpoints: {interval: %dms}
                flink: {state.backend.type: %s, execution.checkpointing.unaligned.enabled: %b}
                """;
        return Files.writeString(
                folder.resolve("failures.yaml"),
                text.formatted(
                        sourceServers,
                        hasControl ? "control: {servers: '%s', topic: %s}".formatted(sinkServers, CONTROL) : "",
                        filters(taps),
                        sinkServers,
                        records,
                        moreSinks.indent(2),
                        sinkServers,
                        interval.toMillis(),
                        backend,
                        unaligned));
    }

    /** The job's rules with other taps for the {@link TunedSegment}. A message can name no file. */
    String rulesMessage(double[] tunedTaps) {
        return filters(tunedTaps).replace("taps.txt", Arrays.toString(taps));
    }

    private String filters(double[] tunedTaps) {
        String tuned =
                TunedSegment.RULE.formatted(Arrays.toString(tunedTaps), 1000 / periodMillis, idleTimeout.toSeconds());
        return """
                filters:
                %s
                  - %s
                  - %s
                  - %s
                  - %s
                  - {type: taps, taps: taps.txt, rate: %d, max-disorder: 20ms, idle-timeout: %ds}
                """.formatted(
                        hasControl ? "  - " + tuned : "",
                        ChainSegment.RULE.formatted(1000 / periodMillis, idleTimeout.toSeconds()),
                        GridSegment.RULE.formatted(idleTimeout.toSeconds()),
                        RecursiveSegment.RULE.formatted(idleTimeout.toSeconds()),
                        TagSegment.RULE.formatted(idleTimeout.toSeconds()),
                        1000 / periodMillis,
                        idleTimeout.toSeconds());
    }
}
