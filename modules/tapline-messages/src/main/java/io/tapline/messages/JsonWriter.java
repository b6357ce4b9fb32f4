package io.tapline.messages;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.Json;
import io.tapline.formats.text.NumericTimes;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;

/** Writes readings and rejects as JSON objects, with one generator for them all. */
final class JsonWriter {
    private static final SerializableString SENSOR = new SerializedString("sensor");
    private static final SerializableString TIME = new SerializedString("time");
    private static final SerializableString VALUE = new SerializedString("value");

    private final TimeUnit timeUnit;
    private final long nanosPerUnit;
    private final ByteArrayBuilder bytes = new ByteArrayBuilder();
    private final JsonGenerator json;

    JsonWriter(TimeUnit timeUnit) {
        this.timeUnit = timeUnit;
        nanosPerUnit = timeUnit.toNanos(1);
        try {
            json = Json.FACTORY.createGenerator(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    byte[] write(Reading reading) {
        try {
            json.writeStartObject();
            writeReading(reading);
            return finish();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    byte[] write(Reject reject) {
        try {
            json.writeStartObject();
            json.writeStringField("reason", reject.reason().word());
            json.writeStringField("detail", reject.detail());
            if (reject.origin() != null) {
                writeOrigin(reject.origin());
            }
            if (reject.sample() != null) {
                writeReading(reject.sample());
            }
            if (reject.text() != null) {
                json.writeStringField("text", RecordLimits.excerpt(reject.text()));
            }
            return finish();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void writeOrigin(Origin origin) throws IOException {
        if (origin.inFile()) {
            json.writeStringField("file", origin.source());
            json.writeNumberField("line", origin.position());
        } else {
            json.writeStringField("topic", origin.source());
            json.writeNumberField("partition", origin.partition());
            json.writeNumberField("offset", origin.position());
        }
    }

    private void writeReading(Reading reading) throws IOException {
        json.writeFieldName(SENSOR);
        json.writeString(reading.sensor());
        json.writeFieldName(TIME);
        if (reading.timeNanos() % nanosPerUnit == 0) {
            json.writeNumber(reading.timeNanos() / nanosPerUnit);
        } else {
            json.writeNumber(NumericTimes.format(reading.timeNanos(), timeUnit));
        }
        if (reading instanceof SampleBlock block) {
            json.writeArrayFieldStart("values");
            for (double value : block.values()) {
                writeValue(value);
            }
            json.writeEndArray();
        } else {
            json.writeFieldName(VALUE);
            writeValue(((Sample) reading).value());
        }
        if (reading.edge() || reading.filled()) {
            json.writeArrayFieldStart("flags");
            if (reading.edge()) {
                json.writeString("edge");
            }
            if (reading.filled()) {
                json.writeString("filled");
            }
            json.writeEndArray();
        }
    }

    /** JSON has no NaN, so a missing value is null; Jackson writes an infinity as a string. */
    private void writeValue(double value) throws IOException {
        if (Double.isNaN(value)) {
            json.writeNull();
        } else {
            json.writeNumber(value);
        }
    }

    private byte[] finish() throws IOException {
        json.writeEndObject();
        json.flush();
        byte[] message = bytes.toByteArray();
        bytes.reset();
        return message;
    }
}
