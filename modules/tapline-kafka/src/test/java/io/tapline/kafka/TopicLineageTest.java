package io.tapline.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.lineage.LineageDataset;
import org.apache.flink.streaming.api.lineage.LineageGraph;
import org.junit.jupiter.api.Test;

class TopicLineageTest {
    @Test
    void namesTheTopicsThatAJobReadsAndWritesButNoPassword() throws IOException {
        TestJob job = new TestJob("localhost:1", "raw", "clean");
        job.outputServers = "localhost:2";
        job.consumerProperties.put("ssl.key.password", "hidden");
        job.producerProperties.put("ssl.key.password", "hidden");
        StreamExecutionEnvironment env = new StreamExecutionEnvironment();
        job.build().addTo(env);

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
