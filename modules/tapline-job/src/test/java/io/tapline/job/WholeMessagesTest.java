package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.pipeline.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a job file with {@code records: messages} is told before it starts. */
class WholeMessagesTest {
    private static final String KAFKA = "type: kafka, servers: 'localhost:1', topic: in";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            KAFKA, fields: {sensor: '*.id', values: '*.v'} | ``          | ``          | sink.records: a message must have one sensor
            KAFKA                                          | decimate: 2 | ``          | drops samples with decimate
            KAFKA                                          | grid: hold  | ``          | add stamps: input
            KAFKA                                          | ``          | format: csv | sink.format: with records: messages
            KAFKA, format: avro                            | ``          | ``          | only a kafka sink
            type: file, path: in.csv                       | ``          | ``          | only files of JSON lines
            type: file, path: in, fields: {time: '*.t', values: '*.v'} | ``          | ``          | one sensor and one time
            """)
    void refusesWithTheReason(String source, String rule, String sink, String reason) {
        assertThatThrownBy(() -> read(source, rule, sink, "{}")).hasMessageContaining(reason);
    }

    @Test
    void refusesADeadband() throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                source: {%s}
                filters: [{type: deadband, change: 1}]
                sink: {type: print, records: messages}
                """.formatted(KAFKA));

        assertThatThrownBy(() -> JobFile.read(job, Map.of()))
                .hasMessageContaining("deadband stage, which gives fewer outputs");
    }

    @Test
    void aDryRunCountsTheMessagesThatWait() throws IOException {
        assertThat(String.join("\n", DryRunReport.of(read("KAFKA", "", "", "{tapline.max-waiting: 8m}"))))
                .contains("as messages", "the messages with a field's last 2 samples", "at most 8 mb per sensor")
                .contains("enough for 4,194,080 bytes a message")
                .containsOnlyOnce("delay 2 samples (2s)");
    }

    @ParameterizedTest
    @CsvSource({"lots, number", "0, 1kb or more", "64, give it a unit"})
    void aLimitThatIsNoUsefulSizeIsRefusedAtItsLine(String limit, String reason) {
        assertThatThrownBy(() -> read("KAFKA", "", "", "{tapline.max-waiting: " + limit + "}"))
                .hasMessageContainingAll("line 4", "tapline.max-waiting", reason);
    }

    private Job read(String source, String rule, String sink, String flink) throws IOException {
        String text = "source: {" + source.replace("KAFKA", KAFKA) + "}\n"
                + "filters: [{type: taps, taps: [1, 2, 3, 2, 1], rate: 1, " + rule + "}]\n"
                + "sink: {type: print, records: messages, " + sink + "}\n"
                + "flink: " + flink + "\n";
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of());
    }
}
