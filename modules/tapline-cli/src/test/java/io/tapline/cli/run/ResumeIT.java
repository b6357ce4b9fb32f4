package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** The embedded run as a process of its own: killed, stopped, and short of memory. */
class ResumeIT extends WithBroker {
    private static final int SENSORS = 4;
    private static final int STEP = 20;

    @Test
    void losesAndDoublesNothingThroughKillsAndStopsInMidStream() throws Exception {
        Feed feed = new Feed(SENSORS, 200_000);
        Path job = job(
                "",
                "",
                "checkpoints: {dir: state, interval: 500ms}\nflink: {parallelism.default: 2}\n"
                        + "rejects: {type: file, path: rejects}");
        AtomicBoolean feeding = new AtomicBoolean(true);
        CompletableFuture<Integer> sent = CompletableFuture.supplyAsync(() -> trickle(feed, feeding));
        try {
            assertThat(interrupt(job, "KILL").err()).doesNotContain("Resuming");
            assertThat(interrupt(job, "TERM").succeeded().err()).contains("Resuming", "/chk-", "from the savepoint");
            assertThat(interrupt(job, "KILL").err()).contains("Resuming", "/savepoint-");
        } finally {
            feeding.set(false);
        }
        Path rejects = folder.resolve("rejects");
        int expected = sent.get() - Feed.DELAY;

        try (TaplineProcess run = start(job)) {
            run.runUntil(() -> run.err().contains(", checkpoint ") && output().size() >= SENSORS * expected);
            run.runUntil(() -> Folders.lines(rejects).size() >= sent.get() / STEP);
            assertThat(Outcome.of("run", job, "--fresh").exited(2).err()).contains("another run is using");
            String status = "(?s).* out, \\d+ rejected, \\d+ waiting, 4 sensors, checkpoint \\d+.*";
            run.runUntil(() -> run.err().matches(status));
            assertThat(run.signal("TERM").succeeded().err()).contains("Stopped after");
        }
        feed.assertFiltered(output(), expected);
        assertThat(Folders.lines(rejects).stream()
                        .map(reject -> Feed.parse(reject).findValue("text").asText()))
                .containsExactlyElementsOf(IntStream.range(0, sent.get() / STEP)
                        .mapToObj(i -> "junk " + i * STEP)
                        .toList());
        assertThat(rejects.toFile().list()).noneMatch(name -> name.startsWith("."));
    }

    @Test
    void reportsADamagedCheckpointAndStartsOverOnlyWhenTold() throws Exception {
        Feed feed = new Feed(1, 1000);
        feed.send(broker.servers(), input, 0, 1000);
        Path job = job("", "", "checkpoints: {dir: state, interval: 500ms}");
        try (BackgroundRun run = new BackgroundRun(job)) {
            run.runUntil(() -> output().size() == 1000 - Feed.DELAY);
        }
        Path latest = folder.resolve("state/latest");
        Path metadata =
                latest.resolveSibling(Files.readString(latest).split(" ")[0]).resolve("_metadata");
        Files.writeString(metadata, "not a checkpoint");

        assertThat(Outcome.of("run", job).exited(2).err()).contains(metadata.getParent() + " is damaged");
        // As if the run had been killed before it could note the checksum: now Flink has to find the damage.
        Files.delete(latest);
        assertThat(Outcome.of("run", job).exited(2).err()).contains("cannot resume from " + metadata.getParent());
        feed.assertFiltered(output(), 1000 - Feed.DELAY);

        Outcome fresh = Outcome.of("run", job("bounded: true", "", "checkpoints: {dir: state}"), "--fresh");

        assertThat(fresh.succeeded().err()).contains("already holds records");
        feed.assertFiltered(output().subList(1000 - Feed.DELAY, output().size()), 1000);
    }

    @Test
    void rejectsMessagesBeyondTheLimitsAndGoesOnInASmallHeap() throws Exception {
        Feed feed = new Feed(2, 1000);
        feed.send(broker.servers(), input, 0, 500);
        String start = "{\"sensor\":\"s0\",\"time\":1,\"values\":";
        try (var producer = Topics.producer(broker.servers())) {
            for (int i = 0; i < 30; i++) {
                producer.send(new ProducerRecord<>(input, "big" + i, start + "[" + "1,".repeat(5 << 20) + "1]}"));
            }
            producer.send(new ProducerRecord<>(input, "s0", start + "[" + "1,".repeat(2 << 20) + "1]}"));
            producer.send(new ProducerRecord<>(input, "s0", "{\"a\":".repeat(1 << 20)));
            producer.send(new ProducerRecord<>(input, "s0", start.replace("s0", "s".repeat(1 << 20)) + "[1]}"));
        }
        feed.send(broker.servers(), input, 500, 1000);
        String rejects = "rejects-" + input;

        try (TaplineProcess run = start(job("bounded: true", "", "rejects: " + kafka(rejects, "")))) {
            assertThat(run.outcome().succeeded().err()).doesNotContain("failed");
        }

        feed.assertFiltered(output(), 1000);
        assertThat(Topics.read(broker.servers(), rejects)).hasSize(33).allMatch(reject -> reject.contains("limit"));
    }

    /** Runs the job until it has committed more output, and then signals it. */
    private Outcome interrupt(Path job, String signal) throws Exception {
        int before = output().size();
        try (TaplineProcess run = start(job)) {
            run.runUntil(() -> run.err().contains(", checkpoint ") && output().size() > before);
            return run.signal(signal);
        }
    }

    private TaplineProcess start(Path job) throws IOException {
        return new TaplineProcess(folder, Map.of(), "run", job);
    }

    private int trickle(Feed feed, AtomicBoolean feeding) {
        int sent = 0;
        try (var producer = Topics.producer(broker.servers())) {
            for (; feeding.get(); sent += STEP) {
                for (String line : feed.lines(sent, sent + STEP)) {
                    producer.send(new ProducerRecord<>(
                            input, Feed.parse(line).get("sensor").asText(), line));
                }
                producer.send(new ProducerRecord<>(input, "junk", "junk " + sent));
                LockSupport.parkNanos(50_000_000);
            }
        }
        return sent;
    }
}
