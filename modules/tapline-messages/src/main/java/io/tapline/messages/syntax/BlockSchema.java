package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.registry.SchemaIdHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** Tapline's own Avro schema, {@code block.avsc}, and the headers that may stand before its records. */
public final class BlockSchema {
    static final Schema SCHEMA = load();

    private static final int SINGLE_OBJECT_HEADER = 10;
    private static final long FINGERPRINT = SchemaNormalization.parsingFingerprint64(SCHEMA);

    private BlockSchema() {}

    /**
     * The length of the registry header or Avro single-object header, if there is one. A bare record cannot be mistaken
     * for either, since their first byte would mean an empty name or one of negative length.
     */
    public static int headerLength(byte[] value) throws BadRecordException {
        if (SchemaIdHeader.starts(value)) {
            return SchemaIdHeader.LENGTH;
        }
        if (value.length > SINGLE_OBJECT_HEADER && value[0] == (byte) 0xC3 && value[1] == 1) {
            if (ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(2) != FINGERPRINT) {
                throw notABlock("its fingerprint is that of another schema");
            }
            return SINGLE_OBJECT_HEADER;
        }
        return 0;
    }

    public static BadRecordException notABlock(String why) {
        return new BadRecordException("not an Avro record of block.avsc: " + why);
    }

    private static Schema load() {
        try (InputStream schema = BlockSchema.class.getResourceAsStream("/io/tapline/messages/block.avsc")) {
            return new Schema.Parser().parse(schema);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
