package io.tapline.job.connect;

import io.tapline.job.connect.MessageOrReject.Opened;
import io.tapline.job.connect.source.TopicSource;
import io.tapline.messages.Decoder;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.paths.MessageReader;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Reads Kafka's records for {@code records: messages}, with their keys, stamps and headers. */
final class AsMessages implements TopicSource.Decoding<MessageOrReject> {
    private static final long serialVersionUID = 1L;

    private final MessageFormat format;
    private transient @Nullable MessageReader reader;

    AsMessages(MessageFormat format) {
        this.format = format;
    }

    @Override
    public void decode(ConsumerRecord<byte[], byte[]> message, Consumer<MessageOrReject> out) {
        if (reader == null) {
            reader = format.newReader();
        }
        Origin origin = Origin.offset(message.topic(), message.partition(), message.offset());
        Forward forward = new Forward(origin, out);
        if (message.value() == null) {
            forward.reject(Decoder.tombstone(origin));
            return;
        }
        Header[] headers = message.headers().toArray();
        String[] names = new String[headers.length];
        byte[][] values = new byte[headers.length][];
        for (int i = 0; i < headers.length; i++) {
            names[i] = headers[i].key();
            values[i] = headers[i].value();
        }
        reader.read(
                new WholeMessage(message.value(), message.key(), message.timestamp(), names, values, origin, 0),
                forward);
    }

    @Override
    public @Nullable String sensor(MessageOrReject decoded) {
        return decoded.message() == null ? null : decoded.message().sensor();
    }

    @Override
    public MessageOrReject caughtUp() {
        return MessageOrReject.CAUGHT_UP;
    }

    @Override
    public void finish() {
        if (reader != null) {
            reader.finish();
        }
    }

    @Override
    public Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> newFirstReadingFinder() {
        return new AsReadings(format).newFirstReadingFinder();
    }

    record Forward(Origin origin, Consumer<MessageOrReject> out) implements MessageReader.Sink {
        @Override
        public void message(String sensor, long timeNanos, String[] fields, double[][] values, byte[] parcel) {
            out.accept(new MessageOrReject(new Opened(sensor, timeNanos, fields, values, origin, parcel), null));
        }

        @Override
        public void reject(Reject reject) {
            out.accept(new MessageOrReject(null, reject));
        }
    }
}
