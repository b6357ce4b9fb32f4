package io.tapline.kafka.source;

import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumStateSerializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * Serializes the source's state. Versions below 100 are the connector's own formats. Version 100 of a split adds the
 * topic's id. Version 100 of the enumerator's state holds lists of such splits; it is no longer written, but older
 * savepoints have it.
 */
final class SourceStateSerializers {
    private static final int WITH_TOPIC_IDS = 100;

    private SourceStateSerializers() {}

    static final class ForSplits extends KafkaPartitionSplitSerializer {
        @Override
        public int getVersion() {
            return WITH_TOPIC_IDS;
        }

        @Override
        public byte[] serialize(KafkaPartitionSplit connectorSplit) throws IOException {
            PartitionSplit split = PartitionSplit.of(connectorSplit);
            DataOutputSerializer out = new DataOutputSerializer(64);
            out.writeUTF(split.getTopic());
            out.writeInt(split.getPartition());
            out.writeLong(split.offset());
            out.writeLong(split.stop());
            out.writeLong(split.topicId().getMostSignificantBits());
            out.writeLong(split.topicId().getLeastSignificantBits());
            return out.getCopyOfBuffer();
        }

        @Override
        public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
            return version < WITH_TOPIC_IDS ? super.deserialize(version, bytes) : readSplit(open(version, bytes));
        }
    }

    static final class ForEnumerator extends KafkaSourceEnumStateSerializer {
        @Override
        public KafkaSourceEnumState deserialize(int version, byte[] bytes) throws IOException {
            if (version < WITH_TOPIC_IDS) {
                return super.deserialize(version, bytes);
            }
            DataInput in = open(version, bytes);
            List<KafkaPartitionSplit> assigned = readSplits(in);
            List<KafkaPartitionSplit> unassigned = readSplits(in);
            return new KafkaSourceEnumState(assigned, unassigned, in.readBoolean());
        }
    }

    private static DataInput open(int version, byte[] bytes) throws IOException {
        if (version > WITH_TOPIC_IDS) {
            throw new IOException("the source's state was written by a later release of Tapline; restore it with that");
        }
        return new DataInputDeserializer(bytes);
    }

    private static KafkaPartitionSplit readSplit(DataInput in) throws IOException {
        return new PartitionSplit(
                new TopicPartition(in.readUTF(), in.readInt()),
                in.readLong(),
                in.readLong(),
                new Uuid(in.readLong(), in.readLong()));
    }

    private static List<KafkaPartitionSplit> readSplits(DataInput in) throws IOException {
        List<KafkaPartitionSplit> splits = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            splits.add(readSplit(in));
        }
        return splits;
    }
}
