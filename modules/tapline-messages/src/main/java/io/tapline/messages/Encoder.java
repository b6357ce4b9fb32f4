package io.tapline.messages;

import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.function.Function;

/** Turns output into messages, with no line end. Not thread-safe. */
public final class Encoder {
    private final Function<Reading, byte[]> readings;
    private final JsonWriter rejects;

    Encoder(Function<Reading, byte[]> readings, JsonWriter rejects) {
        this.readings = readings;
        this.rejects = rejects;
    }

    /** Encodes a sample or a block in the format's syntax. */
    public byte[] encode(Reading reading) {
        return readings.apply(reading);
    }

    /** Encodes a reject. It is JSON in every format, since it is meant for people to read. */
    public byte[] encode(Reject reject) {
        return rejects.write(reject);
    }
}
