package io.tapline.kafka;

import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.formats.ReadingReceiver;
import io.tapline.kafka.source.TopicSource;
import io.tapline.messages.Decoder;
import io.tapline.messages.Message;
import io.tapline.messages.MessageFormat;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Decodes Kafka messages into readings, with the decoder of the source's format. */
final class ReadingDecoding implements TopicSource.Decoding<ReadingOrReject> {
    private static final long serialVersionUID = 1L;

    private final MessageFormat format;
    private transient @Nullable Decoder decoder;

    ReadingDecoding(MessageFormat format) {
        this.format = format;
    }

    @Override
    public void decode(ConsumerRecord<byte[], byte[]> message, Consumer<ReadingOrReject> out) {
        if (decoder == null) {
            decoder = format.newDecoder();
        }
        decode(decoder, message, out);
    }

    @Override
    public @Nullable String sensor(ReadingOrReject decoded) {
        return decoded.reading() == null ? null : decoded.reading().sensor();
    }

    @Override
    public ReadingOrReject caughtUp() {
        return ReadingOrReject.CAUGHT_UP;
    }

    @Override
    public void finish() {
        if (decoder != null) {
            decoder.finish();
        }
    }

    @Override
    public Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> newFirstReadingFinder() {
        Decoder own = format.newDecoder(warning -> {});
        return message -> {
            List<ReadingOrReject> all = new ArrayList<>();
            decode(own, message, all::add);
            return all.stream()
                    .map(ReadingOrReject::reading)
                    .filter(Objects::nonNull)
                    .findFirst();
        };
    }

    private static void decode(Decoder decoder, ConsumerRecord<byte[], byte[]> message, Consumer<ReadingOrReject> out) {
        Origin origin = Origin.offset(message.topic(), message.partition(), message.offset());
        Message.Headers headers = name -> {
            Header header = message.headers().lastHeader(name);
            return header == null ? null : header.value();
        };
        decoder.decode(
                new Message(message.value(), message.key(), message.timestamp(), origin, headers),
                new Forward(origin, out));
    }

    private record Forward(Origin origin, Consumer<ReadingOrReject> out) implements ReadingReceiver {
        @Override
        public void reading(Reading reading) {
            out.accept(ReadingOrReject.of(reading, origin));
        }

        @Override
        public void reject(Reject reject) {
            out.accept(ReadingOrReject.of(reject));
        }
    }
}
