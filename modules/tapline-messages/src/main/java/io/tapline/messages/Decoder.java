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
    protected final DecodedMessage harvest = new DecodedMessage();

    protected Decoder() {}

    /**
     * Hands the receiver all that the message holds, which is nothing for an empty batch. Bad input never throws.
     *
     * @throws RegistryException if the message's schema is out of reach; the receiver then got nothing
     */
    public final void decode(Message message, ReadingReceiver receiver) {
        byte[] value = message.value();
        if (value == null) {
            receiver.reject(tombstone(message.origin()));
            return;
        }
        harvest.clear();
        try {
            RecordLimits.checkBytes(value.length);
            read(value, message);
        } catch (BadRecordException e) {
            harvest.clear();
            harvest.fault(e.detail());
        }
        harvest.handTo(receiver, value, message.origin());
    }

    /** The same, for a message without headers. */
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

    /** Gives the warnings that were waiting for more messages. */
    public void finish() {}

    /** Adds the message's readings to {@link #harvest}. If it throws, none of them counts. */
    protected abstract void read(byte[] value, Message message) throws BadRecordException;
}
