package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.kafka.KafkaOutput;
import io.tapline.pipeline.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LowLatencyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0s   | at-least-once | {}             | {}                                        | 0  | 0
            0s   | exactly-once  | {}             | {}                                        | 20 | 100
            10ms | at-least-once | {}             | {}                                        | 20 | 100
            0s   | at-least-once | {linger.ms: 7} | {}                                        | 7  | 0
            0s   | at-least-once | {}             | {execution.buffer-timeout.interval: 9 ms} | 0  | 9
            0s   | at-least-once | {}             | {execution.buffer-timeout: 9 ms}          | 0  | 9
            0s   | at-least-once | {}             | {execution.buffer-timeout.enabled: false} | 0  | -1
            """)
    void oneSettingRemovesTheWaitsThatTheUserHasNotSet(
            String latency,
            String delivery,
            String producer,
            String flink,
            String linger,
            long bufferTimeout,
            @TempDir Path folder)
            throws IOException {
        String text = """
                source: {type: kafka, servers: 'localhost:1', topic: in}
                filters:
                  - {sensors: a, type: median, rate: 1000, window: 3}
                  - {type: median, rate: 1000, window: 3, max-latency: %s}
                sink: {type: kafka, servers: 'localhost:1', topic: out, delivery: %s, properties: %s}
                flink: %s
                """.formatted(latency, delivery, producer, flink);
        Job job = JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of());
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(job.flink());

        job.addTo(env);

        assertThat(((KafkaOutput) job.sinks().get(0).output()).topic().settings(KafkaOutput.DEFAULTS))
                .containsEntry("linger.ms", linger);
        assertThat(env.getBufferTimeout()).isEqualTo(bufferTimeout);
    }
}
