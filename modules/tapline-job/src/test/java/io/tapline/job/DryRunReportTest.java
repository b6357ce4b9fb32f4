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

    private static long bytesAfter(String label, String explanation) {
        return Long.parseLong(explanation
                .replaceAll("(?s).*\n  " + label + " +up to ([\\d,]+) bytes.*", "$1")
                .replace(",", ""));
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

    @Test
    void theLimitCapsThem() throws IOException {
        String explanation = explain("max-disorder: 5s", "64kb");

        assertThat(bytesAfter("in all", explanation)).isEqualTo(bytesAfter("state", explanation) + 65_536);
    }
}
