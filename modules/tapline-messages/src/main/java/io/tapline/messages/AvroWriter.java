package io.tapline.messages;

import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.apache.avro.io.BinaryData;

/** Writes bare binary records of {@code block.avsc}. The values are copied once, straight into the message. */
final class AvroWriter {
    /** The end of the array and the two flags take a byte each. */
    private static final int TAIL_BYTES = 3;

    private static final int LONGEST_NUMBER = 10;

    private AvroWriter() {}

    static byte[] write(Reading reading) {
        double[] values =
                reading instanceof SampleBlock block ? block.values() : new double[] {((Sample) reading).value()};
        byte[] name = reading.sensor().getBytes(StandardCharsets.UTF_8);
        byte[] head = new byte[name.length + 3 * LONGEST_NUMBER];
        int at = BinaryData.encodeInt(name.length, head, 0);
        System.arraycopy(name, 0, head, at, name.length);
        at += name.length;
        at += BinaryData.encodeLong(reading.timeNanos(), head, at);
        // An empty array has no run, and so no count.
        at += values.length == 0 ? 0 : BinaryData.encodeInt(values.length, head, at);

        byte[] message = new byte[at + values.length * Double.BYTES + TAIL_BYTES];
        ByteBuffer.wrap(message)
                .put(head, 0, at)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .put(values);
        BinaryData.encodeBoolean(reading.edge(), message, message.length - 2);
        BinaryData.encodeBoolean(reading.filled(), message, message.length - 1);
        return message;
    }
}
