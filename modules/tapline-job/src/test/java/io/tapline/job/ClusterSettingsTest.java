package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.pipeline.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the cluster sets, and the job file does not show. */
class ClusterSettingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"execution.checkpointing.interval", "execution.checkpointing.min-pause"})
    void checkpointsMustComeBeforeTransactionsTimeOut(String option, @TempDir Path folder) throws IOException {
        Job job = JobFile.read(Files.writeString(folder.resolve("job.yaml"), """
                source: {type: kafka, servers: 'localhost:1', topic: in}
                filters: [{type: notch, rate: 1000, at: 50}]
                sink: {type: kafka, servers: 'localhost:1', topic: out}
                """), Map.of());
        job.addTo(new StreamExecutionEnvironment(Configuration.fromMap(Map.of(option, "14 min"))));

        assertThatThrownBy(() ->
                        job.addTo(new StreamExecutionEnvironment(Configuration.fromMap(Map.of(option, "20 min")))))
                .hasMessageContainingAll("20min", "transaction.timeout.ms", "topic out");
    }

    @Test
    void forstIsOnlyForAJobThatHasItsStateThere() {
        Configuration flink = Configuration.fromMap(Map.of("state.backend.type", "ForSt"));
        List<String> warnings = new ArrayList<>();
        assertThatThrownBy(() -> JobMain.requireSavepoints(flink, warnings::add))
                .hasMessageContaining("hashmap or rocksdb");

        flink.setString("execution.state-recovery.path", "/checkpoints/chk-7");
        JobMain.requireSavepoints(flink, warnings::add);

        assertThat(warnings).singleElement().asString().contains("--type native");
    }
}
