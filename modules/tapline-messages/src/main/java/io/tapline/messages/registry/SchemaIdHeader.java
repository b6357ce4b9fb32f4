package io.tapline.messages.registry;

import io.tapline.formats.BadRecordException;
import java.nio.ByteBuffer;

/** What a registry's serializers put before a message: a zero byte, and the schema's id in four bytes, big-endian. */
public final class SchemaIdHeader {
    public static final int LENGTH = 5;

    private SchemaIdHeader() {}

    /** Whether the message's first bytes could be this header. */
    public static boolean starts(byte[] message) {
        return message.length >= LENGTH && message[0] == 0;
    }

    public static int schemaId(byte[] message) throws BadRecordException {
        if (!starts(message)) {
            throw new BadRecordException("the message does not start with a schema registry's five-byte header");
        }
        return ByteBuffer.wrap(message).getInt(1);
    }
}
