package io.tapline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapline.design.FilterSpec;
import io.tapline.design.IirFilter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DesignCommandTest {
    private static final String LOW_PASS = "lowpass --rate 1000 --pass 100 --stop 150";

    private record Result(int exitCode, String out, String err) {}

    @TempDir
    Path folder;

    @Test
    void printsFiguresBandsAndAPlot() {
        Result result = design(LOW_PASS + " --method kaiser-formula --attenuation 60");

        assertThat(result.out())
                .contains("75 taps at 1000 Hz", "β = 5.6533", "37 samples (37ms)", "0 dB ┤███")
                .containsPattern("stop +150 Hz +500 Hz +attenuation ≥ 60 dB +\\d");
        assertThat(result.out().lines()).allMatch(line -> line.length() <= 80);
    }

    @Test
    void reportsThePassBandDelayOfMinimumPhase() {
        assertThat(design(LOW_PASS + " --phase minimum").out())
                .containsPattern("Pass-band delay +[\\d.]+ samples .* to ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv"})
    void exportedTapsReadBackBitForBit(String format) throws IOException {
        Path file = Files.writeString(
                folder.resolve("low, pass"),
                design(LOW_PASS + " --format " + format).out());

        Result result = design("taps --rate 1000 --format csv --taps", file.toString());

        assertThat(result.out().lines().mapToDouble(Double::parseDouble).toArray())
                .containsExactly(FilterSpec.lowPass(1000)
                        .passTo(100)
                        .stopFrom(150)
                        .design()
                        .taps());
    }

    /** SciPy's butter(4, 35, fs=1000), has a group delay that peaks at 17.876 samples at 31.19 Hz. */
    @Test
    void printsARecursiveFilterAsItDoesAFirFilter() {
        Result result = design("butterworth --rate 1000 --cutoff 35 --order 4");

        assertThat(result.out()).contains("order 4", "up to 17.9 samples (17.88ms) at 31.19 Hz", "0 dB ┤███");
        assertThat(result.out().lines()).allMatch(line -> line.length() <= 80);
        assertThat(design("butterworth --rate 1000 --pass 35 --stop 100").out())
                .containsPattern("stop +100 Hz +500 Hz +attenuation ≥ 60 dB +\\d.* met");
    }

    @Test
    void plotsACutoffFarBelowTheRateOnALogarithmicAxis() {
        assertThat(design("butterworth --rate 1000 --cutoff 0.001").out())
                .contains("0 dB ┤██████████", "0.0001 Hz", "(log scale)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv"})
    void exportedSectionsReadBackBitForBit(String format) throws IOException {
        Path file = Files.writeString(
                folder.resolve("hum, sections"),
                design("iir-notch --rate 1000 --at 50 --harmonics 3 --q 20 --format " + format)
                        .out());

        ObjectMapper mapper = new ObjectMapper();
        JsonNode json = mapper.readTree(design("sections --rate 1000 --format json --sos", file.toString())
                .out());

        assertThat(mapper.treeToValue(json.get("sos"), double[][].class))
                .isDeepEqualTo(IirFilter.notch(1000, 50, 20, 3).sections());
        assertThat(json.get("order").intValue()).isEqualTo(6);
        assertThat(json.has("taps")).isFalse();
    }

    /** A constant passes through y += (x − y) / (1 + lag) with a delay of exactly the lag. */
    @Test
    void smoothIsDelayedByItsLag() {
        assertThat(design("smooth --rate 10 --lag 4").out()).contains("up to 4 samples (400ms) at 0 Hz");
    }

    @Test
    void aMissingWordIsNamedAsItsFlag() {
        assertThat(design("lowpass --pass 35 --stop 45").err()).contains("--rate is missing");
    }

    @Test
    void aMissIsInTheJsonAndWarnedOf() throws IOException {
        Result result = design("bandstop --rate 1000 --pass 41,59 --stop 49,51 --method kaiser-formula --format json");
        JsonNode json = new ObjectMapper().readTree(result.out());

        assertThat(result.exitCode()).isZero();
        assertThat(json.get("meetsSpec").toString()).isEqualTo("false");
        assertThat(json.get("taps")).hasSize(json.get("length").intValue());
        assertThat(result.err()).contains("warning: method kaiser-formula misses");
    }

    @Test
    void badInputExitsWithOneLine() {
        assertThat(design("lowpass --rate 200 --pass 90 --stop 120"))
                .isEqualTo(new Result(
                        2,
                        "",
                        "tapline: stop edge 120 Hz is above the Nyquist frequency, 100 Hz (rate 200 Hz)"
                                + System.lineSeparator()));
        Result unwritable = design(
                LOW_PASS + " --report", folder.resolve("missing/report.html").toString());
        assertThat(unwritable.exitCode()).isEqualTo(2);
        assertThat(unwritable.err()).contains("cannot write the report", "report.html");
    }

    private static Result design(String words, String... more) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] args = Stream.of(("design " + words).split(" "), more)
                .flatMap(Stream::of)
                .toArray(String[]::new);
        int exitCode = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
        return new Result(exitCode, out.toString(), err.toString());
    }
}
