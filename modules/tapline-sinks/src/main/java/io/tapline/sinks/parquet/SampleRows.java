package io.tapline.sinks.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/**
 * Gives Parquet's writer each sample as a row. Parquet's classes name Hadoop's configuration in their signatures, but
 * load it only if no other is given. So Hadoop is needed to compile this, and not to run it.
 */
final class SampleRows<T extends Reading> extends WriteSupport<T> {
    /** Microseconds are the finest unit that Spark, Trino and PostgreSQL all read. */
    private static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message sample {
              required binary sensor (STRING);
              required int64 time (TIMESTAMP(MICROS, true));
              required double value;
              required boolean edge;
              required boolean filled;
            }""");

    /** A row group is held on the heap until it is full. */
    private static final long ROW_GROUP_BYTES = 16 << 20;

    private @Nullable RecordConsumer consumer;
    private String sensor = "";
    private Binary encodedSensor = Binary.EMPTY;

    static <T extends Reading> ParquetWriter<T> newWriter(OutputFile file) throws IOException {
        return new Builder<T>(file)
                .withConf(new PlainParquetConfiguration())
                .withCodecFactory(new ZstdCodec())
                .withCompressionCodec(CompressionCodecName.ZSTD)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withDictionaryEncoding(false)
                .withDictionaryEncoding("sensor", true)
                .build();
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    public WriteContext init(Configuration unused) {
        return new WriteContext(SCHEMA, Map.of());
    }

    @Override
    public WriteContext init(ParquetConfiguration unused) {
        return new WriteContext(SCHEMA, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer next) {
        consumer = next;
    }

    @Override
    public void write(T reading) {
        if (!reading.sensor().equals(sensor)) {
            sensor = reading.sensor();
            // Parquet hashes and compares the name for each row, which is slower in the buffer that fromString wraps.
            encodedSensor = Binary.fromConstantByteArray(sensor.getBytes(UTF_8));
        }
        RecordConsumer row = Objects.requireNonNull(consumer);
        row.startMessage();
        row.startField("sensor", 0);
        row.addBinary(encodedSensor);
        row.endField("sensor", 0);
        row.startField("time", 1);
        row.addLong(Math.floorDiv(reading.timeNanos(), 1000));
        row.endField("time", 1);
        row.startField("value", 2);
        row.addDouble(((Sample) reading).value());
        row.endField("value", 2);
        row.startField("edge", 3);
        row.addBoolean(reading.edge());
        row.endField("edge", 3);
        row.startField("filled", 4);
        row.addBoolean(reading.filled());
        row.endField("filled", 4);
        row.endMessage();
    }

    private static final class Builder<T extends Reading> extends ParquetWriter.Builder<T, Builder<T>> {
        Builder(OutputFile file) {
            super(file);
        }

        @Override
        protected Builder<T> self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // It is abstract.
        protected WriteSupport<T> getWriteSupport(Configuration unused) {
            return new SampleRows<>();
        }

        @Override
        protected WriteSupport<T> getWriteSupport(ParquetConfiguration unused) {
            return new SampleRows<>();
        }
    }
}
