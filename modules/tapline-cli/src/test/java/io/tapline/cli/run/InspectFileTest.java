package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectFileTest {
    @TempDir
    Path folder;

    private Path recording(String header, String row) throws IOException {
        String rows = IntStream.range(0, 300)
                .mapToObj(n -> row.formatted(n, 100 + n * 37 % 11))
                .collect(Collectors.joining("\n"));
        return Files.writeString(folder.resolve("rig.csv"), header + "\n" + rows);
    }

    @Test
    void aGuessAboutARecordingIsAWarningThatTheJobRepeats() throws IOException {
        Path job = folder.resolve("job.yaml");

        Outcome outcome = Outcome.of("inspect", recording("time,level", "%d,%d"), "--job", job)
                .succeeded();

        assertThat(outcome.err()).containsPattern("warning: .*--time-unit");
        assertThat(job).content().containsPattern("(?s)# Check: .*--time-unit");
    }

    @Test
    void theFilesOfAnEarlierRunGetAWarning() throws IOException {
        Object[] words = {"inspect", recording("time (s),level", "%d,%d"), "--job", folder.resolve("job.yaml")};
        Files.createDirectory(folder.resolve("rejects"));
        assertThat(Outcome.of(words).succeeded().err()).doesNotContain("warning");

        Files.createFile(Files.createDirectory(folder.resolve("filtered")).resolve("part-0.csv"));

        assertThat(Outcome.of(words).succeeded().err())
                .contains("filtered', where an earlier run left files")
                .doesNotContain("rejects");
    }

    @Test
    void aSensorOfOnlyFillValuesGetsAWarning() throws IOException {
        Outcome outcome = Outcome.of("inspect", recording("time (s),level,spare", "%d,%d,99999"));

        assertThat(outcome.succeeded().err()).containsPattern("1 sensor sent nothing but .*'rig/spare'.*valid-range");
    }

    @Test
    void aSampleThatFillsItsMemoryNamesTheFlagThatGivesMore() throws IOException {
        String padding = "x".repeat(30_000);
        Iterable<String> lines = () -> IntStream.range(0, 2000)
                .mapToObj(n -> "{\"ts\":%d,\"value\":%d,\"note\":\"%s\"}".formatted(1_700_000_000 + n, n % 7, padding))
                .iterator();
        Path file = Files.write(folder.resolve("large.jsonl"), lines);

        assertThat(Outcome.of("inspect", file).succeeded().out()).contains("lines, as many as fit (--memory)");
        assertThat(Outcome.of("inspect", file, "--memory", 300).succeeded().out())
                .contains("all 2,000 lines");
        assertThat(Outcome.of("inspect", file, "--memory", 1).exited(2).err()).contains("256 or more");
        assertThat(Outcome.of("inspect", file, "--memory", Integer.MAX_VALUE)
                        .exited(2)
                        .err())
                .contains("-Xmx");
    }

    @Test
    void aCommentAboveMessagesLeavesThemMessages() throws IOException {
        Stream<String> lines = IntStream.range(0, 40).mapToObj(n -> "{\"ts\":%d,\"v\":%d.5,\"q\":\"%s\"}"
                .formatted(1_700_000_000 + n, n % 7, n == 9 ? "bad" : "good"));
        Path file = Files.write(
                folder.resolve("dump.jsonl"),
                Stream.concat(Stream.of("# exported"), lines).toList());

        assertThat(Outcome.of("inspect", file).succeeded().out())
                .contains("quality: q", "1 malformed", "1 invalid-value");
    }

    @Test
    void aTopicGivenAsAFileIsToldItsFlag() {
        assertThat(Outcome.of("inspect", "readings").exited(2).err()).contains("no such file", "--topic");
    }

    @Test
    void aRecordingHasNoQuality() throws IOException {
        Outcome outcome =
                Outcome.of("inspect", recording("time (s),level,q", "%d,%d,1"), "--quality", "q", "--good", 1);

        assertThat(outcome.exited(2).err()).contains("--quality is for messages");
    }

    @Test
    void soundIsCountedInFrames() throws IOException {
        Path wav = folder.resolve("quiet.wav");
        AudioFormat stereo = new AudioFormat(8000, 16, 2, true, false);
        try (var sound = new AudioInputStream(new ByteArrayInputStream(new byte[40_000]), stereo, 10_000)) {
            AudioSystem.write(sound, AudioFileFormat.Type.WAVE, wav.toFile());
        }

        assertThat(Outcome.of("inspect", wav).succeeded().out()).contains("all 10,000 frames", "2 sensors with 20,000");
    }
}
