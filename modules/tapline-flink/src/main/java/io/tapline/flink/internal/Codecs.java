package io.tapline.flink.internal;

import io.tapline.flink.internal.ShuffleRecord.Batch;
import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.flink.internal.ShuffleRecord.SerializedRecords;
import io.tapline.flink.internal.runtime.RuleBytes;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.output.OutputSpan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The binary encodings of everything that Tapline keeps in state or sends between operators.
 *
 * <p>Unaligned checkpoints also store records that are in flight, and Flink reads those back without a format version.
 * So a new format may only add to the previous one, and the same readers must serve all formats.
 */
public final class Codecs {
    /**
     * The version in serializer snapshots, which makes an older release refuse newer state. Since format 2, each
     * sensor's bytes also have a version of their own.
     */
    static final int FORMAT = 2;

    // Savepoints hold the codecs' names, so some are still those of classes that have since been renamed.
    static final Codec<Sample> SAMPLE =
            new Codec<>("sample", Sample.class, true, Codecs::writeReading, in -> (Sample) readReading(in));
    static final Codec<SampleBlock> BLOCK =
            new Codec<>("block", SampleBlock.class, false, Codecs::writeReading, in -> (SampleBlock) readReading(in));
    static final Codec<Reject> REJECT =
            new Codec<>("reject", Reject.class, true, Codecs::writeReject, Codecs::readReject);
    static final Codec<ReadingOrReject> READING_OR_REJECT = new Codec<>(
            "sourced", ReadingOrReject.class, true, Codecs::writeReadingOrReject, Codecs::readReadingOrReject);
    static final Codec<ShuffleRecord> SHUFFLE_RECORD =
            new Codec<>("parcel", ShuffleRecord.class, false, Codecs::writeShuffleRecord, Codecs::readShuffleRecord);
    /** Marked immutable to save a copy: a batch goes only to the unpack operators, which neither keep nor change it. */
    static final Codec<OutputBatch> OUTPUT_BATCH =
            new Codec<>("filtered", OutputBatch.class, true, Codecs::writeOutputBatch, Codecs::readOutputBatch);

    static final Codec<StoredSensor> STORED_SENSOR =
            new Codec<>("stored-sensor", StoredSensor.class, true, Codecs::writeStored, in -> readStored(in, 0, 0));
    public static final Codec<StoredSensor> STORED_RECORDS = new Codec<>(
            "stored-records",
            StoredSensor.class,
            true,
            Codecs::writeStoredRecords,
            in -> readStored(in, StateIo.readCount(in), StateIo.readNumber(in)));

    static final Codec<FilterRules> RULES =
            new Codec<>("rules", FilterRules.class, true, Codecs::writeRules, Codecs::readRules);

    private static final int EDGE = 1;
    private static final int FILLED = 2;
    private static final int IS_BLOCK = 4;

    private static final int HEARTBEAT = 0;
    private static final int BATCH = 1;
    private static final int SERIALIZED_RECORDS = 2;
    private static final int RULE_CHANGE = 3;

    private Codecs() {}

    @SuppressWarnings("unchecked") // A name stands for one type.
    static <T> Codec<T> named(String name) throws IOException {
        for (Codec<?> codec : List.of(
                SAMPLE,
                BLOCK,
                REJECT,
                READING_OR_REJECT,
                SHUFFLE_RECORD,
                OUTPUT_BATCH,
                STORED_SENSOR,
                STORED_RECORDS,
                RULES)) {
            if (codec.name().equals(name)) {
                return (Codec<T>) codec;
            }
        }
        throw new IOException("this release of Tapline has no serializer named " + name);
    }

    private static int flags(boolean edge, boolean filled) {
        return (edge ? EDGE : 0) | (filled ? FILLED : 0);
    }

    private static void writeReading(DataOutput out, Reading reading) throws IOException {
        out.writeByte(flags(reading.edge(), reading.filled()) | (reading instanceof SampleBlock ? IS_BLOCK : 0));
        StateIo.writeText(out, reading.sensor());
        out.writeLong(reading.timeNanos());
        if (reading instanceof SampleBlock block) {
            StateIo.writeDoubles(out, block.values(), 0, block.values().length);
            out.writeDouble(block.periodNanos());
        } else {
            out.writeDouble(((Sample) reading).value());
        }
    }

    private static Reading readReading(DataInput in) throws IOException {
        int flags = in.readByte();
        boolean edge = (flags & EDGE) != 0;
        boolean filled = (flags & FILLED) != 0;
        String sensor = StateIo.readText(in);
        long time = in.readLong();
        return (flags & IS_BLOCK) != 0
                ? new SampleBlock(sensor, time, StateIo.readDoubles(in), in.readDouble(), edge, filled)
                : new Sample(sensor, time, in.readDouble(), edge, filled);
    }

    private static void writeReject(DataOutput out, Reject reject) throws IOException {
        StateIo.writeText(out, reject.reason().name());
        StateIo.writeText(out, reject.detail());
        StateIo.writeOrigin(out, reject.origin(), null);
        writeNullable(out, reject.sample(), Codecs::writeReading);
        writeNullable(out, reject.text(), StateIo::writeText);
    }

    private static Reject readReject(DataInput in) throws IOException {
        RejectReason reason = RejectReason.valueOf(StateIo.readText(in));
        String detail = StateIo.readText(in);
        Origin origin = StateIo.readOrigin(in, null);
        return new Reject(
                reason, detail, origin, readNullable(in, SAMPLE.reader()), readNullable(in, StateIo::readText));
    }

    private static void writeReadingOrReject(DataOutput out, ReadingOrReject item) throws IOException {
        writeNullable(out, item.reading(), Codecs::writeReading);
        StateIo.writeOrigin(out, item.origin(), null);
        writeNullable(out, item.reject(), Codecs::writeReject);
    }

    private static ReadingOrReject readReadingOrReject(DataInput in) throws IOException {
        return new ReadingOrReject(
                readNullable(in, Codecs::readReading),
                StateIo.readOrigin(in, null),
                readNullable(in, Codecs::readReject));
    }

    private static void writeShuffleRecord(DataOutput out, ShuffleRecord shuffled) throws IOException {
        StateIo.writeText(out, shuffled.key());
        if (shuffled instanceof Heartbeat beat) {
            out.writeByte(HEARTBEAT);
            StateIo.writeNumber(out, beat.keyGroup());
            StateIo.writeNumber(out, beat.packer());
            StateIo.writeNumber(out, beat.packers());
            StateIo.writeNumber(out, beat.uptimeMillis());
        } else if (shuffled instanceof SerializedRecords records) {
            out.writeByte(SERIALIZED_RECORDS);
            StateIo.writeNumber(out, records.length());
            out.write(records.bytes(), 0, records.length());
        } else if (shuffled instanceof ShuffleRecord.RuleChange change) {
            out.writeByte(RULE_CHANGE);
            out.writeLong(change.offset());
            StateIo.writeBytes(out, change.rules());
        } else {
            out.writeByte(BATCH);
            RecordBatch.write(out, ((Batch) shuffled).records());
        }
    }

    private static ShuffleRecord readShuffleRecord(DataInput in) throws IOException {
        String key = StateIo.readText(in);
        return switch (in.readByte()) {
            case BATCH -> new Batch(key, RecordBatch.read(in));
            case RULE_CHANGE -> new ShuffleRecord.RuleChange(in.readLong(), StateIo.readBytes(in));
            case SERIALIZED_RECORDS -> {
                byte[] bytes = StateIo.readBytes(in);
                yield new SerializedRecords(key, bytes, bytes.length);
            }
            default ->
                new Heartbeat(
                        key,
                        StateIo.readCount(in),
                        StateIo.readCount(in),
                        StateIo.readCount(in),
                        StateIo.readNumber(in));
        };
    }

    private static void writeRules(DataOutput out, FilterRules rules) throws IOException {
        StateIo.writeBytes(out, RuleBytes.of(rules));
    }

    private static FilterRules readRules(DataInput in) throws IOException {
        return RuleBytes.read(StateIo.readBytes(in));
    }

    private static void writeOutputBatch(DataOutput out, OutputBatch outputs) throws IOException {
        StateIo.writeText(out, outputs.sensor());
        out.writeDouble(outputs.period());
        StateIo.writeNumber(out, outputs.step());
        // The values may lie at the start of a much longer array.
        int used = outputs.spans().stream()
                .mapToInt(span -> span.from() + span.count())
                .max()
                .orElse(0);
        StateIo.writeDoubles(out, outputs.values(), 0, used);
        StateIo.writeNumber(out, outputs.spans().size());
        for (OutputSpan span : outputs.spans()) {
            out.writeByte(flags(span.edge(), span.filled()));
            out.writeLong(span.origin());
            StateIo.writeNumber(out, span.offset());
            StateIo.writeNumber(out, span.from());
            StateIo.writeNumber(out, span.count());
        }
    }

    private static OutputBatch readOutputBatch(DataInput in) throws IOException {
        String sensor = StateIo.readText(in);
        double period = in.readDouble();
        int step = StateIo.readCount(in);
        double[] values = StateIo.readDoubles(in);
        List<OutputSpan> spans = new ArrayList<>();
        for (int left = StateIo.readCount(in); left > 0; left--) {
            int flags = in.readByte();
            spans.add(new OutputSpan(
                    in.readLong(),
                    StateIo.readNumber(in),
                    StateIo.readCount(in),
                    StateIo.readCount(in),
                    (flags & EDGE) != 0,
                    (flags & FILLED) != 0));
        }
        return new OutputBatch(sensor, period, step, values, spans);
    }

    private static void writeStored(DataOutput out, StoredSensor stored) throws IOException {
        out.writeLong(stored.status().lastInputAt());
        out.writeLong(stored.status().holdMillis());
        StateIo.writeNumber(out, stored.status().waitingSamples());
        StateIo.writeBytes(out, stored.stream());
    }

    private static void writeStoredRecords(DataOutput out, StoredSensor stored) throws IOException {
        StateIo.writeNumber(out, stored.status().waitingRecords());
        StateIo.writeNumber(out, stored.status().waitingBytes());
        writeStored(out, stored);
    }

    private static StoredSensor readStored(DataInput in, int records, long bytes) throws IOException {
        return new StoredSensor(
                new SensorStatus(in.readLong(), in.readLong(), StateIo.readCount(in), records, bytes),
                StateIo.readBytes(in));
    }

    private static <T> void writeNullable(DataOutput out, @Nullable T value, Codec.Writer<? super T> writer)
            throws IOException {
        out.writeBoolean(value != null);
        if (value != null) {
            writer.write(out, value);
        }
    }

    private static <T> @Nullable T readNullable(DataInput in, Codec.Reader<T> reader) throws IOException {
        return in.readBoolean() ? reader.read(in) : null;
    }
}
