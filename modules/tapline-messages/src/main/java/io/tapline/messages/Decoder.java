package io.tapline.messages;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.ReadingReceiver;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.registry.RegistryException;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import org.jspecify.annotations.Nullable;

/** Turns messages into readings, and what it cannot read into rejects. Not thread-safe. */
public abstract class Decoder {
    protected final DecodedMessage decoded = new DecodedMessage();

    protected Decoder() {}

    /**
     * Passes all the message's readings and rejects to the receiver. An empty batch yields nothing, and bad input never
     * throws.
     *
     * @throws RegistryException if the schema registry cannot be reached; the receiver has then been given nothing
     */
    public final void decode(Message message, ReadingReceiver receiver) {
        byte[] value = message.value();
        if (value == null) {
            receiver.reject(tombstone(message.origin()));
            return;
        }
        decoded.clear();
        try {
            RecordLimits.checkBytes(value.length);
            read(value, message);
        } catch (BadRecordException e) {
            decoded.clear();
            decoded.fault(e.detail());
        }
        decoded.handTo(receiver, value, message.origin());
    }

    /** Decodes a message that has no headers. */
    public final void decode(
            byte @Nullable [] value,
            byte @Nullable [] key,
            long kafkaMillis,
            @Nullable Origin origin,
            ReadingReceiver receiver) {
        decode(new Message(value, key, kafkaMillis, origin, Message.Headers.NONE), receiver);
    }

    /** The reject of a message that has no value. */
    public static Reject tombstone(@Nullable Origin origin) {
        return Reject.malformed("the message has no value (a tombstone)", origin, null);
    }

    /** Logs any warnings that were held back until more messages had been seen. */
    public void finish() {}

    /** Adds the message's readings to {@link #decoded}. If this throws, all of them are discarded. */
    protected abstract void read(byte[] value, Message message) throws BadRecordException;
}
