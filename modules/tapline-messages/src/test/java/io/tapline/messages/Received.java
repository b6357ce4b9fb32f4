package io.tapline.messages;

import io.tapline.formats.ReadingReceiver;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps all that it is handed. */
public final class Received implements ReadingReceiver {
    static final Origin ORIGIN = Origin.offset("readings", 2, 815);

    public final List<Reading> readings = new ArrayList<>();
    public final List<Reject> rejects = new ArrayList<>();

    static Received from(MessageFormat format, String message) {
        return from(format, message.getBytes(StandardCharsets.UTF_8));
    }

    static Received from(MessageFormat format, byte[] message) {
        Received received = new Received();
        received.add(format.newDecoder(), message);
        return received;
    }

    /** Decodes a message with the key {@code key-7}, the Kafka stamp 1234 and the header {@code site=north}. */
    Received add(Decoder decoder, byte[] message) {
        Message.Headers headers = name -> name.equals("site") ? "north".getBytes(StandardCharsets.UTF_8) : null;
        decoder.decode(new Message(message, "key-7".getBytes(StandardCharsets.UTF_8), 1234, ORIGIN, headers), this);
        return this;
    }

    /** Fields from lists that have spaces between their paths. */
    static FieldPaths fields(String sensor, String time, String values) {
        List<String> parts = sensor.isEmpty() ? List.of() : List.of(sensor.split(" "));
        return new FieldPaths(parts, time, List.of(values.split(" ")), null, List.of());
    }

    static byte[] framed(int id, byte[] message) {
        return ByteBuffer.allocate(5 + message.length)
                .put((byte) 0)
                .putInt(id)
                .put(message)
                .array();
    }

    /** All of it as text: {@code a@1=2.0 b@1=[3.0, 4.0] malformed: why}, with times in nanoseconds. */
    @Override
    public String toString() {
        return Stream.concat(
                        readings.stream().map(Received::show),
                        rejects.stream()
                                .map(reject ->
                                        reject.reason().name().toLowerCase(Locale.ROOT) + ": " + reject.detail()))
                .collect(Collectors.joining(" "));
    }

    private static String show(Reading reading) {
        return reading.sensor() + "@" + reading.timeNanos() + "="
                + (reading instanceof SampleBlock block ? Arrays.toString(block.values()) : ((Sample) reading).value());
    }

    @Override
    public void reading(Reading reading) {
        readings.add(reading);
    }

    @Override
    public void reject(Reject reject) {
        rejects.add(reject);
    }
}
