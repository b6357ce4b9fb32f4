package io.tapline.messages;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.Json;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;

/** Writes readings and rejects as JSON objects. Jackson quotes the strings, and the rest goes straight into bytes. */
final class JsonWriter {
    private static final byte[] SENSOR = "\"sensor\":".getBytes(US_ASCII);
    private static final byte[] TIME = ",\"time\":".getBytes(US_ASCII);
    private static final byte[] VALUE = ",\"value\":".getBytes(US_ASCII);
    private static final byte[] VALUES = ",\"values\":[".getBytes(US_ASCII);

    private final TimeUnit timeUnit;
    private final TextBuffer out = new TextBuffer();
    private final JsonGenerator strings;

    JsonWriter(TimeUnit timeUnit) {
        this.timeUnit = timeUnit;
        try {
            strings = Json.FACTORY.createGenerator(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    byte[] write(Reading reading) {
        out.clear();
        out.write('{');
        writeReading(reading);
        out.write('}');
        return out.toBytes();
    }

    byte[] write(Reject reject) {
        out.clear();
        out.writeText("{\"reason\":");
        writeString(reject.reason().word());
        writeField("detail", reject.detail());
        if (reject.origin() != null) {
            writeOrigin(reject.origin());
        }
        if (reject.sample() != null) {
            out.write(',');
            writeReading(reject.sample());
        }
        if (reject.text() != null) {
            writeField("text", RecordLimits.excerpt(reject.text()));
        }
        out.write('}');
        return out.toBytes();
    }

    private void writeOrigin(Origin origin) {
        if (origin.inFile()) {
            writeField("file", origin.source());
            writeField("line", origin.position());
        } else {
            writeField("topic", origin.source());
            writeField("partition", origin.partition());
            writeField("offset", origin.position());
        }
    }

    private void writeReading(Reading reading) {
        out.write(SENSOR);
        writeString(reading.sensor());
        out.write(TIME);
        out.writeTime(reading.timeNanos(), timeUnit);
        if (reading instanceof SampleBlock block) {
            writeValues(block.values());
        } else {
            out.write(VALUE);
            writeValue(((Sample) reading).value());
        }
        if (reading.edge()) {
            out.writeText(reading.filled() ? ",\"flags\":[\"edge\",\"filled\"]" : ",\"flags\":[\"edge\"]");
        } else if (reading.filled()) {
            out.writeText(",\"flags\":[\"filled\"]");
        }
    }

    private void writeValues(double[] values) {
        out.write(VALUES);
        for (int i = 0; i < values.length; i++) {
            if (i > 0) {
                out.write(',');
            }
            writeValue(values[i]);
        }
        out.write(']');
    }

    /** JSON has only finite numbers, so a missing value is null, and an infinity is a string. */
    private void writeValue(double value) {
        if (Double.isFinite(value)) {
            out.writeDouble(value);
        } else {
            out.writeText(Double.isNaN(value) ? "null" : "\"" + value + "\"");
        }
    }

    private void writeField(String name, String text) {
        out.writeText(",\"" + name + "\":");
        writeString(text);
    }

    private void writeField(String name, long number) {
        out.writeText(",\"" + name + "\":" + number);
    }

    private void writeString(String text) {
        try {
            strings.writeString(text);
            strings.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
