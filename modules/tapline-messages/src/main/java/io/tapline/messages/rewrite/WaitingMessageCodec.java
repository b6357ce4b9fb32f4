package io.tapline.messages.rewrite;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import io.tapline.signal.Origin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serializes a message together with the positions of its values, so that it can wait in state until they have been
 * filtered. Savepoints hold these bytes. To change them, raise {@link #VERSION} and keep reading the old version.
 */
public final class WaitingMessageCodec {
    /** Version 2 adds {@link NumberEncoding#BOOLEAN_TEXT}, and is written only for a message that needs it. */
    private static final int VERSION = 2;

    private WaitingMessageCodec() {}

    /**
     * {@code spans} has an entry for each value, in the order that {@link #fill} gets them. Null leaves a value as it
     * is.
     */
    public static byte[] pack(WholeMessage message, List<@Nullable ValueSpan> spans) {
        SpanTable spanTable = SpanTable.of(spans);
        byte[] bytes = new byte[size(message) + spanTable.size()];
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        try {
            out.writeUInt32NoTag(spanTable.uses(NumberEncoding.BOOLEAN_TEXT) ? VERSION : 1);
            out.writeFixed64NoTag(message.kafkaMillis());
            out.writeFixed32NoTag(message.sensorHash());
            out.writeStringNoTag(message.origin().source());
            out.writeFixed32NoTag(message.origin().partition());
            out.writeFixed64NoTag(message.origin().position());
            write(out, message.key());
            out.writeUInt32NoTag(message.headerNames().length);
            for (int i = 0; i < message.headerNames().length; i++) {
                out.writeStringNoTag(message.headerNames()[i]);
                write(out, message.headerValues()[i]);
            }
            out.writeByteArrayNoTag(message.value());
            spanTable.write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes;
    }

    /** Rebuilds the message with these values, field after field. Where a value is not finite, the original stays. */
    public static WholeMessage fill(byte[] template, double[][] values) {
        CodedInputStream in = CodedInputStream.newInstance(template);
        try {
            if (in.readUInt32() > VERSION) {
                throw new IOException(
                        "a waiting message was saved by a later release of Tapline; restore it with that");
            }
            long kafkaMillis = in.readFixed64();
            int sensorHash = in.readFixed32();
            Origin origin = new Origin(in.readString(), in.readFixed32(), in.readFixed64());
            byte[] key = read(in);
            String[] names = new String[in.readUInt32()];
            byte[][] headers = new byte[names.length][];
            for (int i = 0; i < names.length; i++) {
                names[i] = in.readString();
                headers[i] = read(in);
            }
            int length = in.readUInt32();
            int start = in.getTotalBytesRead();
            in.skipRawBytes(length);
            byte[] value = SpanTable.read(in).fill(template, start, length, values);
            return new WholeMessage(value, key, kafkaMillis, names, headers, origin, sensorHash);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int size(WholeMessage message) {
        int size = 1 + 2 * (Long.BYTES + Integer.BYTES) + size(message.key());
        size += CodedOutputStream.computeStringSizeNoTag(message.origin().source());
        size += CodedOutputStream.computeUInt32SizeNoTag(message.headerNames().length);
        for (int i = 0; i < message.headerNames().length; i++) {
            size += CodedOutputStream.computeStringSizeNoTag(message.headerNames()[i])
                    + size(message.headerValues()[i]);
        }
        return size + CodedOutputStream.computeByteArraySizeNoTag(message.value());
    }

    private static int size(byte @Nullable [] bytes) {
        return bytes == null ? 1 : 1 + CodedOutputStream.computeByteArraySizeNoTag(bytes);
    }

    private static void write(CodedOutputStream out, byte @Nullable [] bytes) throws IOException {
        out.writeBoolNoTag(bytes != null);
        if (bytes != null) {
            out.writeByteArrayNoTag(bytes);
        }
    }

    private static byte @Nullable [] read(CodedInputStream in) throws IOException {
        return in.readBool() ? in.readByteArray() : null;
    }
}
