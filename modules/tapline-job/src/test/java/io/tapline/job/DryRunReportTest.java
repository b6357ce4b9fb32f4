package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A waiting message of one sample counts with its own size and 160 + 56 + 8 bytes. */
class DryRunReportTest {
    @TempDir
    Path folder;

    private String explain(String rule, String limit) throws IOException {
        String text = """
                source: {type: kafka, servers: 'localhost:1', topic: in}
                filters: [{type: average, rate: 10, window: 101, %s}]
                sink: {type: print, records: messages}
                flink: {tapline.max-waiting: %s}
                """.formatted(rule, limit);
        return String.join(
                "\n", DryRunReport.of(JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of())));
    }

    private String explain(String filters, String sink, String flink) throws IOException {
        String text = """
                source: {type: kafka, servers: 'localhost:1', topic: in}
                filters: [%s]
                sink: {%s}
                checkpoints: {dir: state, interval: 30s}
                flink: {%s}
                """.formatted(filters, sink, flink);
        return String.join(
                "\n", DryRunReport.of(JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of())));
    }

    private String explain(String filters) throws IOException {
        return explain(filters, "type: print", "");
    }

    private static long bytesAfter(String label, String explanation) {
        return Long.parseLong(explanation
                .replaceAll("(?s).*\n  " + label + " +up to ([\\d,]+) bytes.*", "$1")
                .replace(",", ""));
    }

    @Test
    void namesEachFigureAndSaysWhenItAppears() throws IOException {
        assertThat(explain("{rate: 10, outputs: {shock: [{type: summary, every: 1s, take: [peak, crest]}]}}"))
                .contains("SENSOR/shock/peak, SENSOR/shock/crest", "is stamped with its start, and appears when");
    }

    @Test
    void listsEachOutputWithItsOwnRateDelayAndState() throws IOException {
        assertThat(
                        explain(
                                "{rate: 10, outputs: {calm: [{type: average, window: 21}], dead: [{type: silent, after: 1min}]}}"))
                .containsSubsequence(
                        "SENSOR/calm: 10 Hz",
                        "output appears 1s later",
                        "    state",
                        "SENSOR/dead: 0 or 1",
                        "delay    none",
                        "    state");
    }

    @Test
    void waitingMessagesAreCountedInBytes() throws IOException {
        String explanation = explain("max-disorder: 5s", "64mb");

        assertThat(explanation).contains("up to 100 messages of one sample: 22,400 bytes per sensor");
        assertThat(bytesAfter("in all", explanation)).isEqualTo(bytesAfter("state", explanation) + 100 * 1224);
    }

    @Test
    void aCausalRuleStillWaitsForMaxDisorder() throws IOException {
        assertThat(explain("align: causal, max-disorder: 2s", "64mb")).contains("up to 20 messages", "4,480 bytes");
        assertThat(explain("align: causal, max-disorder: 0s", "64mb")).doesNotContain("in all");
    }

    /** The taps 1 and 0.5 have a gain within 3 dB of their peak up to 97.18 degrees, and their worst delay at 0 Hz. */
    @Test
    void theDelayIsTheWorstInThePassBand() throws IOException {
        assertThat(explain("{type: taps, rate: 1, taps: [1, 0.5], align: causal}"))
                .contains("delay up to 0.3 samples (333.3ms) at 0 Hz", "signal lags by up to 333.3ms");
        assertThat(explain("{type: highpass, rate: 100, stop: 0.5, pass: 2, phase: minimum}"))
                .containsPattern("signal lags by up to \\d{3}\\.\\dms")
                .contains("ms) at 2 Hz");
    }

    @Test
    void aCenteredChainHoldsOutputBackAndACausalOneLags() throws IOException {
        String stages = "rate: 10, stages: [{type: median, window: 5}, {type: average, window: 11}]";

        assertThat(explain("{" + stages + "}")).contains("keeps its time, and its output appears 700ms later");
        assertThat(explain("{align: causal, " + stages + "}")).contains("lags by up to 700ms");
    }

    @Test
    void aRecursiveFilterLagsEvenInACenteredChain() throws IOException {
        assertThat(explain("{rate: 10, align: centered, stages: [{type: smooth, lag: 4}, {type: median, window: 5}]}"))
                .contains("output appears 200ms later, and its signal lags by up to 400ms");
    }

    @Test
    void aRuleWithoutARateCountsInTimeAndInReadings() throws IOException {
        assertThat(explain(
                        "{stages: [{type: median, window: 5}, {type: smooth, lag: 30s}, {type: deadband, change: 1}]}"))
                .contains("no rate", "lags by up to 30s plus 2 readings", "for order: none", "some of the samples")
                .doesNotContain("Hz", "NaN", "Infinity");
        assertThat(explain("{stages: [], max-disorder: 5s}")).contains("later by 5s");
    }

    @Test
    void theWaitForOrderDependsOnTheClock() throws IOException {
        String rule = "{type: median, window: 3, rate: 1, align: causal%s}";

        assertThat(explain(rule.formatted(""))).contains("those behind a gap, wait 2s");
        assertThat(explain(rule.formatted(", grid: hold"))).contains("later by 2s", "at least one reading late");
        assertThat(explain(rule.formatted(", grid: hold, max-disorder: 0s"))).contains("for order: none");
    }

    @Test
    void theShortestMaxLatencyAppliesToEveryRule() throws IOException {
        assertThat(explain("{sensors: a, rate: 1, stages: [], max-latency: 20ms}, {rate: 2, stages: []}"))
                .contains("up to 20ms (max-latency)", "up to 20ms (max-latency, the shortest of all rules)");
    }

    @Test
    void onlyASinkThatCommitsAtCheckpointsWaitsForOne() throws IOException {
        String rule = "{rate: 1, stages: []}";
        String kafka = "type: kafka, servers: 'localhost:1', topic: out";

        assertThat(explain(rule, kafka, "")).contains("for a checkpoint: up to 30s");
        assertThat(explain(rule, "type: file, path: out", "execution.checkpointing.min-pause: 1min"))
                .contains("for a checkpoint: up to 1min");
        assertThat(explain(rule, kafka + ", delivery: at-least-once", "")).doesNotContain("for a checkpoint");
        assertThat(explain(rule)).doesNotContain("for a checkpoint");
    }

    @Test
    void theProducerLingersUnlessTheJobAsksForLowLatency() throws IOException {
        String sink = "type: kafka, servers: 'localhost:1', topic: out, delivery: at-least-once";

        assertThat(explain("{stages: []}", sink, "")).contains("for the producer: up to 20ms");
        assertThat(explain("{stages: [], max-latency: 0s}", sink, ""))
                .contains("for a batch: none", "for the producer: none");
    }

    @Test
    void theLimitCapsThem() throws IOException {
        String explanation = explain("max-disorder: 5s", "64kb");

        assertThat(bytesAfter("in all", explanation)).isEqualTo(bytesAfter("state", explanation) + 65_536);
    }
}
