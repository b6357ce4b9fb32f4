package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileRunTest {
    private static final String SINK = "sink: {type: file, path: out}\n";

    @TempDir
    Path folder;

    @Test
    void readsAFolderInNameOrderAtAnyParallelism() throws IOException {
        Feed feed = new Feed(7, 1200);
        Path in = Files.createDirectory(folder.resolve("in put"));
        for (int part = 0; part < 12; part++) {
            Files.write(in.resolve("log-" + part + ".jsonl"), feed.lines(100 * part, 100 * part + 100));
        }
        Files.writeString(in.resolve(".hidden"), "not data");
        Files.writeString(in.resolve("empty.csv"), "");
        Files.writeString(in.resolve("odd.jsonl"), "\n{\n{\"sensor\":\"x\",\"time\":1,\"value\":1}\n");

        Outcome.of(
                        "run",
                        job("path: in put", SINK + "rejects: {type: file, path: bad}\nflink: {parallelism.default: 3}"))
                .succeeded();

        feed.assertFiltered(lines("out"), 1200);
        assertThat(lines("bad").stream().map(Feed::parse))
                .allMatch(reject -> reject.findValue("file").asText().endsWith("odd.jsonl"))
                .extracting(reject -> reject.get("reason").asText(), reject -> reject.findValue("line")
                        .asInt())
                .containsExactlyInAnyOrder(tuple("malformed", 2), tuple("no-filter", 3));
    }

    @Test
    void linesOfJsonComeBackWhole() throws IOException {
        Feed feed = new Feed(3, 1000);
        String note = ", \"note\": [1.50, \"é\"]}";
        Path in = Files.createDirectory(folder.resolve("in"));
        Files.write(
                in.resolve("a.jsonl"),
                feed.lines(0, 1000).stream()
                        .map(line -> line.replace("}", note))
                        .toList());
        Files.writeString(in.resolve("b.jsonl"), "\n{\n");
        String outputs = "sink: {type: file, path: out, records: messages}\nrejects: {type: file, path: bad}\n"
                + "flink: {pipeline.generic-types: false, parallelism.default: 2}";

        Outcome.of("run", job("path: in", outputs)).succeeded();

        feed.assertFiltered(lines("out"), 1000);
        assertThat(lines("out")).allMatch(line -> line.endsWith(note));
        assertThat(lines("bad")).singleElement().asString().contains("malformed", "b.jsonl", "\"line\":2");
    }

    @Test
    void givesMessagesWithoutARateBackSmoothedByTheirStamps() throws IOException {
        Files.writeString(folder.resolve("in.jsonl"), """
                {"sensor":"PT-1","time":1700000000000,"value":0.0,"unit":"bar"}
                {"sensor":"PT-1","time":1700000002000,"value":1.0,"unit":"bar"}
                {"sensor":"PT-1","time":1700000007000,"value":1.0,"unit":"bar"}
                """);
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                source: {type: file, path: in.jsonl}
                filters: [{type: smooth, lag: 10s}]
                sink: {type: file, path: out, records: messages}
                """);

        Outcome.of("run", job).succeeded();

        assertThat(lines("out")).allMatch(line -> line.contains("\"unit\":\"bar\""));
        assertThat(lines("out").stream()
                        .mapToDouble(line -> Feed.parse(line).get("value").asDouble())
                        .toArray())
                .containsExactly(new double[] {0, 1 - Math.exp(-0.2), 1 - Math.exp(-0.7)}, within(1e-12));
    }

    @Test
    void neverMixesOrOverwritesAFinishedJobsOutput() throws IOException {
        Feed feed = new Feed(1, 50);
        Files.write(folder.resolve("in.jsonl"), feed.lines(0, 50));
        Path job = job("path: in.jsonl", SINK + "checkpoints: {dir: state}");
        Outcome.of("run", job).succeeded();

        assertThat(Outcome.of("run", job).exited(2).err()).contains("has finished", "--fresh");
        assertThat(Outcome.of("run", job, "--fresh").exited(2).err()).contains("is not empty");
        feed.assertFiltered(lines("out"), 50);

        FileUtils.deleteDirectory(folder.resolve("out").toFile());
        Outcome.of("run", job, "--fresh").succeeded();
        feed.assertFiltered(lines("out"), 50);
    }

    @Test
    void printsARecordingAndLogsOnlySomeOfItsRejects() throws IOException {
        StringBuilder csv = new StringBuilder("Time (s);s0;other\r\n");
        for (int i = 0; i < 40; i++) {
            csv.append("0,%03d;2,5;%d\r\n".formatted(i, i));
        }
        Files.writeString(folder.resolve("in.csv"), csv);
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                source: {type: file, path: in.csv, sensor-name: rig}
                filters: [{sensors: rig/s0, type: taps, rate: 1000, taps: [2], decimate: 20}]
                sink: {type: print}
                """);
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream standard = System.out;
        Outcome run;
        try {
            System.setOut(new PrintStream(printed));
            run = Outcome.of("run", job).succeeded();
        } finally {
            System.setOut(standard);
        }

        assertThat(printed.toString(StandardCharsets.UTF_8)).matches("rig/s0,0,5(.0)?\nrig/s0,20,5(.0)?\n");
        assertThat(run.err()).contains("decimal commas", "in.csv, line 2", "30 more rejects", "40 no-filter");
        assertThat(run.err().lines().filter(line -> line.contains("rejected as no-filter")))
                .hasSize(10);
    }

    @Test
    void namesTheKeyThatSettlesAnAmbiguousRecording() throws IOException {
        Files.writeString(folder.resolve("in.csv"), "date,x\n03/04/2024 10:00,1\n03/04/2024 10:01,2\n");

        assertThat(Outcome.of("run", job("path: in.csv", SINK)).exited(2).err())
                .contains("line 1, source.path", "source.date-order");
        Outcome.of("run", job("path: in.csv, date-order: dmy", SINK), "--dry-run")
                .succeeded();
    }

    @Test
    void explainsAJobWithoutTouchingAnything() throws IOException {
        Path job = job("path: absent.jsonl", SINK + "checkpoints: {dir: state}");

        Outcome dryRun = Outcome.of("run", job, "--dry-run").succeeded();

        assertThat(dryRun.err()).startsWith("warning: source.path");
        assertThat(dryRun.out()).contains("9 taps", "4 samples (4ms)", "784 bytes per sensor");
        assertThat(folder.toFile().list()).containsExactly("job.yaml");
        assertThat(Outcome.of("run", job).exited(2).err()).contains("no readable file or folder", "absent.jsonl");
    }

    private Path job(String source, String rest) throws IOException {
        return Files.writeString(
                folder.resolve("job.yaml"), "source: {type: file, " + source + "}\n" + Feed.FILTERS + rest);
    }

    private List<String> lines(String name) throws IOException {
        return Folders.lines(folder.resolve(name));
    }
}
