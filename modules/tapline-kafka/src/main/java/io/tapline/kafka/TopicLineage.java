package io.tapline.kafka;

import java.util.List;
import java.util.Properties;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.LineageUtil;
import org.apache.flink.streaming.api.lineage.LineageDataset;
import org.apache.flink.streaming.api.lineage.SourceLineageVertex;
import org.apache.kafka.clients.CommonClientConfigs;

/** The topics of a source or a sink, in the connector's form, for Flink's lineage listeners. */
public record TopicLineage(List<LineageDataset> datasets, Boundedness boundedness) implements SourceLineageVertex {
    /** Exposes only the brokers' addresses, since the client's other properties may hold passwords. */
    public static TopicLineage of(KafkaDatasetIdentifier topics, Properties client, Boundedness boundedness) {
        Properties shown = new Properties();
        shown.put(
                CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG,
                client.getProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG));
        LineageDataset dataset =
                LineageUtil.datasetOf(LineageUtil.namespaceOf(shown), new DefaultKafkaDatasetFacet(topics, shown));
        return new TopicLineage(List.of(dataset), boundedness);
    }
}
