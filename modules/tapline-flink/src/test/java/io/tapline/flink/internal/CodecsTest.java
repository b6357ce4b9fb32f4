package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.output.OutputSpan;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;

class CodecsTest {
    private final Sample sample = new Sample("köln-\ud83d", Long.MIN_VALUE, -0.0, true, false);
    private final SampleBlock block =
            new SampleBlock("b", -1, new Random(1).doubles(2500).toArray(), 0.25, false, true);
    private final Origin origin = Origin.offset("topic", 3, 1L << 40);

    private static <T> T roundTrip(Codec<T> codec, T value) throws Exception {
        CodecSerializer<T> serializer = InstantiationUtil.clone(new CodecSerializer<>(codec));
        DataOutputSerializer out = new DataOutputSerializer(8);
        serializer.serialize(value, out);
        DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
        T read = serializer.deserialize(in);
        assertThat(in.available()).isZero();
        return read;
    }

    private static <T> void assertSurvives(Codec<T> codec, T value) throws Exception {
        assertThat(roundTrip(codec, value)).usingRecursiveComparison().isEqualTo(value);
    }

    @Test
    void everyTypeReadsBackAsItWasWritten() throws Exception {
        Reject late = new Reject(RejectReason.LATE, "why", origin, sample, null);
        assertSurvives(Codecs.SAMPLE, sample);
        assertSurvives(Codecs.BLOCK, block);
        assertSurvives(Codecs.REJECT, Reject.malformed("why", null, "x".repeat(70_000)));
        assertSurvives(Codecs.READING_OR_REJECT, ReadingOrReject.of(late));
        assertSurvives(Codecs.READING_OR_REJECT, ReadingOrReject.of(block, Origin.line("in.csv", 7)));
        assertSurvives(
                Codecs.SHUFFLE_RECORD, new ShuffleRecord.Heartbeat("k", 1, 2, 3, ShuffleRecord.Heartbeat.FINISHED));
        assertSurvives(Codecs.STORED_SENSOR, new StoredSensor(new SensorStatus(1, 2, 3, 0, 0), new byte[] {4}));
        assertSurvives(Codecs.STORED_RECORDS, new StoredSensor(new SensorStatus(1, 2, 3, 4, 5), new byte[] {6}));
    }

    @Test
    void anOutputBatchKeepsAllButTheUnusedEndOfItsArray() throws Exception {
        List<OutputSpan> spans = List.of(new OutputSpan(1, 2, 3, 4, true, false));

        assertThat(roundTrip(Codecs.OUTPUT_BATCH, new OutputBatch("s", 0.5, 2, block.values(), spans)))
                .usingRecursiveComparison()
                .isEqualTo(new OutputBatch("s", 0.5, 2, Arrays.copyOf(block.values(), 7), spans));
    }

    @Test
    void aBatchKeepsItsStampsSizesAndOrigins() throws Exception {
        long[] times = {5, Long.MAX_VALUE, Long.MIN_VALUE, 0, 0};
        Origin[] origins = {null, origin, Origin.offset("topic", 3, 2), Origin.line("file", 2), null};
        RecordBatch<Origin> records = new RecordBatch<>();
        for (int i = 0; i < times.length; i++) {
            records.add(times[i], block.values(), i, i + 1, origins[i]);
        }
        RecordBatch<Origin> read = ((ShuffleRecord.Batch)
                        roundTrip(Codecs.SHUFFLE_RECORD, new ShuffleRecord.Batch("s", records)))
                .records();
        for (int i = 0; i < times.length; i++) {
            assertThat(read.time(i)).isEqualTo(times[i]);
            assertThat(read.count(i)).isEqualTo(i + 1);
            assertThat(read.value(i, i)).isEqualTo(block.values()[2 * i]);
            assertThat(read.tag(i)).isEqualTo(origins[i]);
        }
    }

    @Test
    void aCopyOfABlockSharesNothing() {
        SampleBlock copy = new CodecSerializer<>(Codecs.BLOCK).copy(block);
        assertThat(copy).isEqualTo(block);
        assertThat(copy.values()).isNotSameAs(block.values());
    }

    @Test
    void aLaterFormatIsRefusedPlainly() {
        assertThatThrownBy(() -> new CodecSnapshot<>().readSnapshot(3, new DataInputDeserializer(), null))
                .hasMessageContaining("format 3");
    }
}
