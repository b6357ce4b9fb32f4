package io.tapline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code tapline filter} on plant tags, whose clocks have no period. */
class FilterWithoutRateTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @Test
    void smoothsAnUnevenRecordingAtItsOwnStamps() throws IOException {
        String recording = uneven();
        Path summary = folder.resolve("summary.json");
        Path page = folder.resolve("page.html");

        assertThat(filter("smooth --lag 30s", recording, "--summary", summary, "--report", page))
                .as(err.toString())
                .isZero();

        List<String> before = recording.lines().skip(1).toList();
        List<String> after = out.toString().lines().skip(1).toList();
        assertThat(after).hasSameSizeAs(before);
        double expected = cell(before.get(0), 1);
        for (int n = 1; n < before.size(); n++) {
            double step = cell(before.get(n), 0) - cell(before.get(n - 1), 0);
            expected += (1 - Math.exp(-step / 30)) * (cell(before.get(n), 1) - expected);
            assertThat(cell(after.get(n), 0)).isEqualTo(cell(before.get(n), 0));
            assertThat(cell(after.get(n), 1)).isCloseTo(expected, within(1e-9));
        }
        JsonNode json = new ObjectMapper().readTree(summary.toFile());
        assertThat(Stream.of("rate", "outputRate", "fills", "segments"))
                .extracting(key -> json.get(key).toString())
                .containsExactly("null", "null", "0", "1");
        assertThat(err.toString()).contains("no rate").doesNotContain(" 0 Hz");
        assertThat(page).content().doesNotContain(" 0 Hz", "\"NaN\"", "\"Infinity\"", "\"Spectrum\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"butterworth --cutoff 0.001", "median --window 5min", "lowpass --pass 0.001 --stop 0.002"})
    void stillRefusesAnUnevenClockForAStageThatNeedsARate(String stage) throws IOException {
        assertThat(filter(stage, uneven())).isEqualTo(2);
        assertThat(err.toString())
                .contains("the clock is uneven", "--grid linear")
                .doesNotContain("--rate none");
    }

    @Test
    void offersAWindowInReadings() throws IOException {
        assertThat(filter("despike --window 5min", uneven())).isEqualTo(2);
        assertThat(err.toString()).contains("Count the window in readings");
    }

    @Test
    void designSaysThatOnlyItNeedsARate() {
        assertThat(Main.commandLine().setErr(new PrintWriter(err)).execute("design", "smooth", "--lag", "30s"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("filters without a rate; only the response");
    }

    @Test
    void doesNotBlameTheClockForAMissingFlag() throws IOException {
        assertThat(filter("smooth", uneven())).isEqualTo(2);
        assertThat(err.toString()).contains("--lag is missing");
    }

    @Test
    void offersNoRateForTagsThatDifferInTheirs() throws IOException {
        StringBuilder tags = new StringBuilder("tag,time_s,v\n");
        for (int n = 0; n < 600; n++) {
            tags.append("fast," + n + ",1\n").append(n % 3 == 0 ? "slow," + n + ",2\n" : "");
        }

        assertThat(filter("scale --gain 2", tags.toString())).isEqualTo(2);
        assertThat(err.toString()).contains("--rate none");
        assertThat(filter("scale --gain 2 --rate none", tags.toString())).isZero();
        assertThat(out.toString().lines()).hasSize(801).contains("fast,599,2.0", "slow,597,4.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            scale --gain -2 --offset -1                 | 0,-9.0 1,-11.0 7,-3.0 50,-5.0
            scale --from -4,4 --to -1,-3                | 0,-3.0 1,-3.25 7,-2.25 50,-2.5
            scale --counter                             | 0,4.0 1,5.0 7,6.0 50,7.0
            median --window 3                           | 0,4.0 1,4.0 7,4.0 50,2.0
            deadband --change 2                         | 0,4.0 7,1.0
            deadband --change 2 --at-least-every 40s    | 0,4.0 7,1.0 50,2.0
            """)
    void takesEachKeyAsAFlag(String stage, String rows) throws IOException {
        assertThat(filter(stage + " --rate none", "time_s,v\n0,4\n1,5\n7,1\n50,2\n"))
                .as(err.toString())
                .isZero();
        assertThat(out.toString().lines().skip(1)).containsExactly(rows.split(" "));
    }

    @Test
    void leavesAJobsRuleWithoutARateOnAnEvenClock() throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), "filters: [{type: smooth, lag: 1}]");

        // With the clock's rate of 1 Hz, the missing second would be filled, and the last value would be 6.
        assertThat(filter("", "time_s,v\n0,0\n1,0\n2,0\n3,0\n5,8\n", "--rules", job))
                .isZero();
        assertThat(out.toString()).endsWith("\n5,4.0\n");
    }

    @Test
    void saysThatWavNeedsARate() throws IOException {
        assertThat(filter("scale", uneven(), "-o", folder.resolve("out.wav"))).isEqualTo(2);
        assertThat(err.toString()).contains("a WAV file needs a rate");
    }

    private static String uneven() {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("time_s,v\n");
        for (int n = 0, seconds = 0; n < 300; n++, seconds += 1 + random.nextInt(90)) {
            text.append(seconds + "," + random.nextInt(100) + "\n");
        }
        return text.toString();
    }

    private static double cell(String row, int index) {
        return Double.parseDouble(row.split(",", -1)[index]);
    }

    private int filter(String stage, String recording, Object... flags) throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), recording);
        String[] args = Stream.of(("filter " + stage).split(" "), flags, new Object[] {input})
                .flatMap(Stream::of)
                .map(String::valueOf)
                .toArray(String[]::new);
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
    }
}
