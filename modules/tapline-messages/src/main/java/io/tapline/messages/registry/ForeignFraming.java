package io.tapline.messages.registry;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.Message;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** Recognizes schema registry framings that Tapline does not read, so that a reject can name the one that was used. */
public final class ForeignFraming {
    /** AWS Glue writes its version, a byte for the compression (none or zlib), and a UUID. */
    private static final int GLUE_LENGTH = 18;

    private static final int GLUE_VERSION = 3;
    private static final int GLUE_ZLIB = 5;

    /** Confluent's, then Apicurio's. */
    private static final List<String> ID_HEADERS = List.of(
            "__value_schema_id",
            "apicurio.value.globalId",
            "apicurio.value.contentId",
            "apicurio.value.contentHash",
            "apicurio.value.artifactId");

    private static final int FIRST_FIELD_AS_TEXT = 0x0A;
    private static final Pattern TYPE_NAME = Pattern.compile("[A-Za-z_][\\w.]*");

    private ForeignFraming() {}

    /**
     * Adds a hint to a fault if the message starts like such a framing. A valid message may start the same way, so this
     * is checked only after decoding has failed.
     */
    public static BadRecordException explain(BadRecordException fault, byte[] message) {
        if (message.length >= GLUE_LENGTH
                && message[0] == GLUE_VERSION
                && (message[1] == 0 || message[1] == GLUE_ZLIB)) {
            return adding(fault, "it starts like a message of the AWS Glue Schema Registry");
        }
        if (message.length > 1 + Long.BYTES && message[0] == 0) {
            long wideId = ByteBuffer.wrap(message).getLong(1);
            if (wideId > 0 && wideId <= Integer.MAX_VALUE) {
                return adding(fault, "it starts like a message with Apicurio's eight-byte schema id");
            }
        }
        return fault;
    }

    /** Adds a hint to the fault for a missing schema, if the message has its schema's id in a Kafka header. */
    public static BadRecordException explain(BadRecordException fault, Message.Headers headers) {
        return ID_HEADERS.stream()
                .filter(name -> headers.last(name) != null)
                .findFirst()
                .map(name -> adding(fault, "its schema's id is in the Kafka header '" + name + "'"))
                .orElse(fault);
    }

    /**
     * Where Confluent's header has a Protobuf type's indexes, Apicurio's has a small message with the type's name. That
     * must be refused before it is read, since its bytes can pass for indexes and fields.
     */
    public static void refuseTypeName(byte[] message) throws BadRecordException {
        int start = SchemaIdHeader.LENGTH + 3;
        int length = message.length > start ? message[start - 1] : 0;
        if (length > 0
                && start + length <= message.length
                && message[SchemaIdHeader.LENGTH] == length + 2
                && message[SchemaIdHeader.LENGTH + 1] == FIRST_FIELD_AS_TEXT) {
            String name = new String(message, start, length, StandardCharsets.US_ASCII);
            if (TYPE_NAME.matcher(name).matches()) {
                throw new BadRecordException("the message has Apicurio's Protobuf framing, with the type's name '"
                        + name + "', which Tapline does not read; give the producer"
                        + " apicurio.registry.serde.send-type-ref=false and apicurio.registry.serde.send-indexes=true");
            }
        }
    }

    private static BadRecordException adding(BadRecordException fault, String framing) {
        return new BadRecordException(fault.detail() + "; " + framing + ", which Tapline does not read");
    }
}
