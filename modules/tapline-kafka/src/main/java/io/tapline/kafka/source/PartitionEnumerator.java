package io.tapline.kafka.source;

import io.tapline.kafka.source.KeyingCheck.SensorSeenEvent;
import io.tapline.text.Text;
import java.util.List;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumerator;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Extends the connector's enumerator, which lists the partitions and assigns them to readers. This class waits out
 * outages through a {@link PartitionDiscovery}, lets a resumed bounded job end, and warns of a topic that is not keyed
 * by sensor.
 */
final class PartitionEnumerator extends KafkaSourceEnumerator {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionEnumerator.class);

    private final SplitEnumeratorContext<KafkaPartitionSplit> context;
    private final PartitionDiscovery discovery;
    private final boolean hasAllPartitions;
    private final KeyingCheck keyingCheck = new KeyingCheck();
    private boolean hasWarnedOfKeys;

    /** Leaves out the restored partitions of topics that the job no longer reads. */
    static PartitionEnumerator restore(
            TopicSource<?> source, SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState saved) {
        KafkaSourceEnumState state = new KafkaSourceEnumState(
                saved.assignedSplits().stream().filter(source::wants).toList(),
                saved.unassignedSplits().stream().filter(source::wants).toList(),
                saved.initialDiscoveryFinished());
        if (source.isBounded()
                && state.assignedSplits().stream()
                        .anyMatch(split -> split.getStoppingOffset().isEmpty())) {
            LOG.warn(
                    "the restored state is from a source without an end, so the job will not stop; 'end' and 'bounded' take effect only at a fresh start");
        }
        return new PartitionEnumerator(source, context, state, new PartitionDiscovery(source, state));
    }

    private PartitionEnumerator(
            TopicSource<?> source,
            SplitEnumeratorContext<KafkaPartitionSplit> context,
            KafkaSourceEnumState state,
            PartitionDiscovery discovery) {
        super(
                discovery,
                discovery.startingOffsets(),
                discovery.stoppingOffsets(),
                source.client(),
                context,
                source.getBoundedness(),
                state);
        this.context = context;
        this.discovery = discovery;
        hasAllPartitions = source.isBounded() && state.initialDiscoveryFinished();
    }

    /** The connector says "no more splits" only when it finds new ones, so a resumed bounded job would never end. */
    @Override
    public void addReader(int subtask) {
        super.addReader(subtask);
        if (hasAllPartitions) {
            context.signalNoMoreSplits(subtask);
        }
    }

    @Override
    public void handleSourceEvent(int subtask, SourceEvent event) {
        if (event instanceof SensorSeenEvent seen && !hasWarnedOfKeys) {
            keyingCheck.add(seen.sensor(), seen.topic(), seen.partition());
            List<SensorSeenEvent> places = keyingCheck.of(seen.sensor());
            hasWarnedOfKeys = places.size() > 1;
            if (hasWarnedOfKeys) {
                LOG.warn(
                        "the sensor {} comes from several partitions ({} and {}), so its samples may be read out of"
                                + " order and rejected; set 'keyed: false' in the source, or key the messages by sensor",
                        Text.quoted(seen.sensor()),
                        places.get(0),
                        places.get(1));
            }
        }
    }

    /**
     * Records the initial discovery as finished even if it found no partition. A topic that appears later is then read
     * from its oldest message after a restore too.
     */
    @Override
    public KafkaSourceEnumState snapshotState(long checkpoint) throws Exception {
        KafkaSourceEnumState state = super.snapshotState(checkpoint);
        return new KafkaSourceEnumState(
                state.splits(), state.initialDiscoveryFinished() || discovery.startedWithoutPartitions());
    }

    @Override
    public void close() {
        discovery.cancel();
        super.close();
    }
}
