package io.tapline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code tapline filter} with rules that make several results of a signal. */
class FilterOutputsTest {
    private static final String TAG = "time_s,v\n0,4\n7,4\n12,4\n13,5\n90,6\n";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @Test
    void joinsOutputsAndAlarmsOnTheirStamps() throws IOException {
        Path page = folder.resolve("page.html");
        Path job = job("{outputs: {twice: [{type: scale, gain: 2}], stuck: [{type: stuck, after: 10s}],"
                + " silent: [{type: silent, after: 30s}]}}");

        assertThat(filtered(TAG, "--rules", job, "--report", page))
                .containsExactly(
                        "time_s,v/twice,v/stuck,v/silent",
                        "0,8.0,0.0,0.0",
                        "7,8.0,,",
                        "12,8.0,1.0,",
                        "13,10.0,0.0,",
                        "43,,,1.0",
                        "90,12.0,,0.0");
        assertThat(err.toString()).doesNotContain("rate: ");
        assertThat(page)
                .content()
                .contains("\"v/twice\"", "\"v/silent\"", "\"style\":\"STEPS\"", "Output stuck: Stage 1");
    }

    @Test
    void leavesTheColumnsOfAnotherSensorsRuleEmpty() throws IOException {
        Path job = job("{sensors: a, outputs: {twice: [{type: scale, gain: 2}]}}, {type: scale, gain: 3}");

        assertThat(filtered("tag,time_s,v\na,0,1\nb,0,1\na,1,2\nb,1,5\n", "--rules", job, "--sensor", "tag"))
                .containsExactly("tag,time_s,v/twice,v", "a,0,2.0,", "a,1,4.0,", "b,0,,3.0", "b,1,,15.0");
    }

    @Test
    void takesASummaryAsFlagsOnAnUnevenClock() throws IOException {
        assertThat(filtered(TAG, "summary", "--every", "10s", "--take", "count,max", "--rate", "none"))
                .containsExactly("time_s,v/count,v/max", "0,2.0,4.0", "10,2.0,5.0", "90,1.0,6.0");
    }

    @Test
    void putsASegmentsFigureInItsFirstRow() throws IOException {
        String ramp = IntStream.range(0, 20_000)
                .mapToObj(n -> n + "," + n + "\n")
                .collect(Collectors.joining("", "time_s,v\n", ""));
        Path job =
                job("{rate: 1, outputs: {raw: [{type: scale}], all: [{type: summary, every: segment, take: [max]}]}}");

        assertThat(filtered(ramp, "--rules", job))
                .hasSize(20_001)
                .startsWith("time_s,v/raw,v/all/max", "0,0.0,19999.0", "1,1.0,")
                .endsWith("19999,19999.0,");
    }

    @Test
    void takesBandsAsAFlag() throws IOException {
        String tone = IntStream.range(0, 100)
                .mapToObj(n -> n + "," + Math.sin(0.4 * Math.PI * n) + "\n")
                .collect(Collectors.joining("", "time_s,v\n", ""));

        List<String> rows = filtered(tone, "summary", "--every", "100s", "--bands", "tone=0.1:0.3");

        assertThat(rows).hasSize(2).startsWith("time_s,v/tone");
        assertThat(Double.parseDouble(rows.get(1).substring("0,".length())))
                .isCloseTo(Math.sqrt(0.5), Offset.offset(1e-3));
    }

    @Test
    void takesAnAlarmAsFlags() throws IOException {
        assertThat(filtered(TAG, "stuck", "--after", "10s", "--within", "1", "--rate", "none"))
                .containsExactly("time_s,v", "0,0.0", "12,1.0", "90,0.0");
    }

    @Test
    void saysWhichOutputAWavFileCannotHold() throws IOException {
        String even =
                IntStream.range(0, 200).mapToObj(n -> n + ",1\n").collect(Collectors.joining("", "time_s,v\n", ""));
        Path wav = folder.resolve("out.wav");

        assertThat(filter(even, "--rules", job("{rate: 1, outputs: {a: [{type: stuck, after: 9s}]}}"), "-o", wav))
                .isEqualTo(2);
        assertThat(filter(
                        even,
                        "--rules",
                        job("{rate: 1, outputs: {a: [{type: scale}], b: [{type: resample, to: 2}]}}"),
                        "-o",
                        wav))
                .isEqualTo(2);
        assertThat(err.toString()).contains("v/a", "has a sample only where it changes", "share one rate", "v/b");
        assertThat(wav).doesNotExist();
    }

    @Test
    void readsTrueAndFalseAmongNumbersAndPrintsNoUnusedRate() throws IOException {
        assertThat(filtered("time_s,v\n0,4\n10,true\n20,7\n30,FALSE\n40,5\n", "scale", "--rate", "none"))
                .containsExactly("time_s,v", "0,4.0", "10,1.0", "20,7.0", "30,0.0", "40,5.0");
        assertThat(err.toString()).doesNotContain("0.1 Hz");
    }

    private Path job(String rules) throws IOException {
        return Files.writeString(folder.resolve("job.yaml"), "filters: [" + rules + "]");
    }

    private List<String> filtered(String recording, Object... flags) throws IOException {
        assertThat(filter(recording, flags)).as(err::toString).isZero();
        return out.toString().lines().toList();
    }

    private int filter(String recording, Object... flags) throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), recording);
        String[] args = Stream.of(new Object[] {"filter"}, flags, new Object[] {input})
                .flatMap(Stream::of)
                .map(String::valueOf)
                .toArray(String[]::new);
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
    }
}
