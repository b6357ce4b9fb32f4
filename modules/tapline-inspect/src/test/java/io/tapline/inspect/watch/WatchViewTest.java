package io.tapline.inspect.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchViewTest {
    private static final String WIDE = "{sensors: 'pump*', type: lowpass, rate: 1000, pass: 80, stop: 120}";
    private static final String NARROW = "{sensors: 'pump*', type: lowpass, rate: 1000, pass: 20, stop: 45}";

    private final WatchedSensors sensors = new WatchedSensors(List.of("pump*", "fan"), Duration.ofSeconds(10));
    private Path path;
    private WatchedFile file;
    private RulesInForce inForce = RulesInForce.UNREAD;
    private long saves;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        path = folder.resolve("job.yaml");
        write(WIDE);
        file = new WatchedFile(path, Map.of("PASSWORD", "open-sesame"));
    }

    @Test
    void aSavedRuleIsShownBesideThePreviousOne() throws IOException {
        feed("pump", 5, t -> Math.sin(2 * Math.PI * 62.5 * t));
        save(NARROW);
        save(NARROW + " # A comment is no new rule.");

        JsonNode spectrum = page().at("/sensors/0/charts/1");

        // 62.5 Hz is bin 256 of 4096 at 1 kHz, and a tone of amplitude 1 reads 0 dB.
        assertThat(spectrum.at("/x/256").asDouble()).isEqualTo(62.5);
        assertThat(spectrum.findValuesAsText("label")).containsExactly("Before", "Previous rule", "After");
        assertThat(spectrum.at("/lines/0/y/256").asDouble()).isCloseTo(0, within(0.1));
        assertThat(spectrum.at("/lines/1/y/256").asDouble()).isCloseTo(0, within(0.2));
        assertThat(spectrum.at("/lines/2/y/256").asDouble()).isLessThan(-60);
    }

    @Test
    void aMistakeNamesItsLineAndKeepsThePlots() throws IOException {
        feed("pump", 1, Math::sin);
        JsonNode good = page().at("/sensors/0/charts");

        save(WIDE.replace("120", "600"));

        assertThat(page().at("/notices/0").asText()).contains("job.yaml, line 4", "Nyquist");
        assertThat(page().at("/sensors/0/charts")).isNotEmpty().isEqualTo(good);
        save(WIDE);
        assertThat(page().get("notices")).isEmpty();
    }

    @Test
    void showsEveryOutputThatNeedsNoLaterSample() throws IOException {
        feed("pump", 1, t -> t);
        save("{rate: 1000, type: average, window: 101, max-disorder: 1min}");

        List<Double> after = items(page().at("/sensors/0/charts/0/lines/2/y"))
                .filter(JsonNode::isNumber)
                .map(JsonNode::asDouble)
                .toList();

        // A centered average leaves a ramp as it is, and needs 50 samples ahead.
        assertThat(after.get(after.size() - 1)).isCloseTo(0.949, within(1e-9));
    }

    @Test
    void thinningKeepsASpike() throws IOException {
        feed("pump", 9, t -> t == 4.321 ? 7 : t == 4.322 ? -3 : 0);

        List<Double> raw = items(page().at("/sensors/0/charts/0/lines/0/y"))
                .map(JsonNode::asDouble)
                .toList();

        assertThat(raw).hasSizeLessThan(2100).containsSequence(7.0, -3.0);
    }

    @Test
    void thinningKeepsAGapOpen() throws IOException {
        feed("pump", 4, t -> 1);
        IntStream.range(7000, 9000).forEach(n -> sensors.reading(new Sample("pump", n * 1_000_000L, 1)));

        assertThat(page().at("/sensors/0/charts/0/lines/0/y")).anyMatch(y -> !y.isNumber());
    }

    @Test
    void aStrayTimestampChangesNeitherTheAxisNorTheHistory() throws IOException {
        long start = 1_700_000_000_000_000_000L;
        for (int n = 0; n < 2000; n++) {
            // The 1,025th sample starts a chunk of the history.
            sensors.reading(new Sample("pump", n == 1024 ? 2 * start : start + n * 1_000_000L, 1));
        }

        assertThat(items(page().at("/sensors/0/charts/0/x"))
                        .mapToDouble(JsonNode::asDouble)
                        .max()
                        .orElseThrow())
                .isCloseTo(1.999, within(0.01));
    }

    @Test
    void aSilentSensorRaisesItsAlarm() throws Exception {
        save("{type: silent, after: 50ms}");
        feed("pump", 1, t -> 5);
        Thread.sleep(60);

        assertThat(items(page().at("/sensors/0/charts/1/lines/0/y")).map(JsonNode::asDouble))
                .endsWith(1.0);
    }

    @Test
    void followsAFileOfTaps() throws IOException {
        Path taps = Files.writeString(path.resolveSibling("taps.txt"), "2\n");
        save("{rate: 1000, type: taps, taps: taps.txt}");
        feed("pump", 1, t -> 1);

        Files.writeString(taps, "0.125\n".repeat(9));
        file.poll();

        assertThat(fact("Rule in the file")).endsWith("0.125, ...]");
        assertThat(fact("Previous rule")).endsWith("[2.0]");
    }

    @Test
    void eachOutputHasItsPlotAndItsDelay() throws IOException {
        feed("pump", 3, t -> 2);
        sensors.reading(new Sample("pump", 3_000_000_000L, Double.NaN));
        save("{rate: 1000, outputs: {clean: [], level: [{type: rms, window: 101}]}}");

        assertThat(page().at("/sensors/0/charts").findValuesAsText("title"))
                .contains("Input", "Spectrum of the input", "pump/clean", "pump/level");
        assertThat(fact("Delay")).startsWith("clean: none. level: ").contains("50ms");
        assertThat(fact("Rejects in these samples")).startsWith("1 ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {rate: 1000, type: summary, every: 100ms, take: [rms]} | Input
            {type: deadband, change: 0.1} | Signal
            {rate: 100, grid: linear, stages: []} | Signal
            {rate: 1000, type: average, window: 5, decimate: 2} | Signal
            {rate: 1000, type: summary, every: 1h, take: [rms]} | Input
            """)
    void drawsEveryKindOfResultBesideAnother(String rule, String firstTitle) throws IOException {
        feed("pump", 1, Math::sin);
        save(rule);

        JsonNode page = page();

        assertThat(page.get("notices").toString()).doesNotContain("mistake");
        assertThat(page.at("/sensors/0/charts/0/title").asText()).isEqualTo(firstTitle);
        assertThat(page.at("/sensors/0/charts")).allSatisfy(chart -> assertThat(chart.findValues("y"))
                .allMatch(y -> y.size() == chart.get("x").size()));
    }

    @Test
    void comparesOnlyTheSensorsOwnRuleWithTheOneInForce() throws IOException {
        feed("pump", 1, Math::sin);
        assertThat(fact("In the running job")).startsWith("Cannot be known");

        inForce = published("{sensors: fan, stages: []}, {stop: 120, pass: 80, rate: 1000, type: lowpass}");
        assertThat(fact("In the running job")).startsWith("The same");

        inForce = published(NARROW + ", " + WIDE);
        assertThat(fact("In the running job")).startsWith("Differs").contains("pass: 20");
    }

    @Test
    void saysWhatItDoesNotShow() throws IOException {
        feed("boiler-open-sesame", 1, Math::sin);
        assertThat(page().at("/notices/0").asText()).contains("No sensor matches pump*, fan", "'boiler-******'");

        feed("fan", 1, Math::sin);
        IntStream.rangeClosed(1, 6).forEach(n -> sensors.reading(new Sample("pump" + n, 0, 1)));

        JsonNode page = page();
        assertThat(page.get("sensors")).hasSize(WatchedSensors.MOST_SENSORS);
        assertThat(page.at("/notices/0").asText()).contains("More match, such as 'pump6'");
        assertThat(page.at("/sensors/0/notices/0").asText()).startsWith("No rule");
    }

    @Test
    void historyIsBoundedByTimeAndBySamples() {
        assertThat(samplesKept(1, 1_000_000)).isBetween(10_000, 10_200);
        assertThat(samplesKept(1, 60_000_000_000L)).isBetween(512, 640);
        assertThat(samplesKept(1024, 1000)).isEqualTo(SensorHistory.MOST_SAMPLES);
    }

    private static int samplesKept(int blockSamples, long stepNanos) {
        SensorHistory history = new SensorHistory(Duration.ofSeconds(10));
        for (int n = 0; n < 11_000; n++) {
            history.add(new SampleBlock("pump", n * stepNanos, new double[blockSamples], 0, false, false));
        }
        return history.copy().samples();
    }

    private static RulesInForce published(String rules) {
        return RulesInForce.of(0, ("filters: [" + rules + "]").getBytes(UTF_8));
    }

    private void feed(String sensor, int seconds, DoubleUnaryOperator signal) {
        for (int n = 0; n < seconds * 1000; n++) {
            sensors.reading(new Sample(sensor, n * 1_000_000L, signal.applyAsDouble(n / 1000.0)));
        }
    }

    private void write(String rule) throws IOException {
        Files.writeString(path, """
                source: {type: kafka, servers: "localhost:9092", topic: in, properties: {ssl.key.password: "${PASSWORD}"}}
                sink: {type: kafka, servers: "localhost:9092", topic: out}
                filters:
                """ + "  - " + rule);
        Files.setLastModifiedTime(path, FileTime.fromMillis(++saves * 10_000));
    }

    private void save(String rule) throws IOException {
        write(rule);
        file.poll();
    }

    private JsonNode page() throws IOException {
        return new ObjectMapper()
                .readTree(new WatchView("job", file, sensors, true)
                        .page(List.of(), inForce)
                        .json());
    }

    private String fact(String name) throws IOException {
        return items(page().at("/sensors/0/facts"))
                .filter(fact -> fact.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow()
                .get("value")
                .asText();
    }

    private static Stream<JsonNode> items(JsonNode list) {
        return StreamSupport.stream(list.spliterator(), false);
    }
}
