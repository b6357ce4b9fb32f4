package io.tapline.messages;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.registry.ForeignFraming;
import io.tapline.messages.syntax.BlockSchema;
import io.tapline.messages.syntax.Utf8;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Tapline's own Avro schema, {@code block.avsc}. It reads field by field, so that no value is boxed and each
 * length is checked before it is used.
 */
final class AvroDecoder extends Decoder {
    private @Nullable BinaryDecoder reused;

    @Override
    protected void read(byte[] value, Message message) throws BadRecordException {
        try {
            readBlock(value);
        } catch (BadRecordException e) {
            throw ForeignFraming.explain(e, value);
        }
    }

    private void readBlock(byte[] value) throws BadRecordException {
        int start = BlockSchema.headerLength(value);
        BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, start, value.length - start, reused);
        reused = in;
        try {
            String sensor = readSensor(in);
            long time = in.readLong();
            double[] values = readValues(in, value);
            // The edge and filled flags are ignored on input.
            in.readBoolean();
            in.readBoolean();
            if (!in.isEnd()) {
                throw BlockSchema.notABlock("bytes are left over");
            }
            if (values.length == 0) {
                throw new BadRecordException("the array 'values' is empty");
            }
            decoded.add(
                    values.length == 1 ? new Sample(sensor, time, values[0]) : new SampleBlock(sensor, time, values));
        } catch (IOException e) {
            throw BlockSchema.notABlock(
                    e instanceof EOFException ? "it ends too early" : "a number is not well formed");
        }
    }

    private static String readSensor(BinaryDecoder in) throws IOException, BadRecordException {
        long length = in.readLong();
        if (length < 0) {
            throw BlockSchema.notABlock("the name's length is negative");
        }
        if (length > 4L * RecordLimits.NAME_CHARS) {
            throw RecordLimits.nameTooLong();
        }
        byte[] name = new byte[(int) length];
        in.readFixed(name);
        return RecordLimits.sensorName(Utf8.text(name, "sensor's name"));
    }

    private static double[] readValues(BinaryDecoder in, byte[] message) throws IOException, BadRecordException {
        double[] values = {};
        int size = 0;
        for (long count = in.readLong(); count != 0; count = in.readLong()) {
            if (count < 0) {
                // Avro writes an array in runs. A negative count is followed by the run's size in bytes.
                in.readLong();
            }
            long run = Math.abs(Math.max(count, -Long.MAX_VALUE));
            RecordLimits.checkSamples(run);
            int end = size + (int) run;
            int left = in.inputStream().available();
            if (run > left / Double.BYTES) {
                throw new EOFException();
            }
            if (end > values.length) {
                values = Arrays.copyOf(values, Math.max(end, 2 * size));
            }
            ByteBuffer.wrap(message, message.length - left, left)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer()
                    .get(values, size, end - size);
            in.skipFixed((end - size) * Double.BYTES);
            size = end;
        }
        return size == values.length ? values : Arrays.copyOf(values, size);
    }
}
