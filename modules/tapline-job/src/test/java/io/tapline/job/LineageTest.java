package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.lineage.LineageDataset;
import org.apache.flink.streaming.api.lineage.LineageGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineageTest {
    @Test
    void namesTheTopicsThatAJobReadsAndWritesButNoPassword(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("job.yaml"), """
                source: {type: kafka, servers: 'localhost:1', topic: raw, properties: {ssl.key.password: hidden}}
                filters: [{type: average, rate: 10, window: 3}]
                sink: {type: kafka, servers: 'localhost:2', topic: clean, properties: {ssl.key.password: hidden}}
                """);
        StreamExecutionEnvironment env = new StreamExecutionEnvironment();
        JobFile.read(file, Map.of()).addTo(env);

        LineageGraph graph = env.getStreamGraph().getLineageGraph();

        List<LineageDataset> datasets = Stream.concat(graph.sources().stream(), graph.sinks().stream())
                .flatMap(vertex -> vertex.datasets().stream())
                .toList();
        assertThat(datasets)
                .extracting(dataset -> dataset.namespace() + "/" + dataset.name())
                .containsExactly("kafka://localhost:1/raw", "kafka://localhost:2/clean");
        assertThat(datasets).allSatisfy(dataset -> assertThat(
                        ((KafkaDatasetFacet) dataset.facets().get("kafka")).getProperties())
                .containsOnlyKeys("bootstrap.servers"));
    }
}
