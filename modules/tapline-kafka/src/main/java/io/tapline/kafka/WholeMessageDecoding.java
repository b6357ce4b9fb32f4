package io.tapline.kafka;

import io.tapline.kafka.source.TopicSource;
import io.tapline.messages.Decoder;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.paths.WholeMessageReader;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.pipeline.MessageOrReject;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Decodes Kafka messages for {@code records: messages}, and keeps their keys, timestamps and headers for the sink. */
final class WholeMessageDecoding implements TopicSource.Decoding<MessageOrReject> {
    private static final long serialVersionUID = 1L;

    private final MessageFormat format;
    private transient @Nullable WholeMessageReader reader;

    WholeMessageDecoding(MessageFormat format) {
        this.format = format;
    }

    @Override
    public void decode(ConsumerRecord<byte[], byte[]> message, Consumer<MessageOrReject> out) {
        if (reader == null) {
            reader = format.newReader();
        }
        Origin origin = Origin.offset(message.topic(), message.partition(), message.offset());
        var forward = new MessageOrReject.Forward(origin, out);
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
        return new ReadingDecoding(format).newFirstReadingFinder();
    }
}
