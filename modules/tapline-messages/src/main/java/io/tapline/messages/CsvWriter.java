package io.tapline.messages;

import io.tapline.formats.text.Csv;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;

/** Writes the sensor, the time, the values, and a last cell of flags when there are any. */
final class CsvWriter {
    private final TimeUnit timeUnit;
    private final boolean alwaysFlags;
    private final StringBuilder line = new StringBuilder();

    /** With {@code alwaysFlags}, a reading that has no flags ends in an empty cell. */
    CsvWriter(TimeUnit timeUnit, boolean alwaysFlags) {
        this.alwaysFlags = alwaysFlags;
        this.timeUnit = timeUnit;
    }

    byte[] write(Reading reading) {
        line.setLength(0);
        line.append(Csv.cell(reading.sensor())).append(',').append(NumericTimes.format(reading.timeNanos(), timeUnit));
        if (reading instanceof SampleBlock block) {
            for (double value : block.values()) {
                append(value);
            }
        } else {
            append(((Sample) reading).value());
        }
        if (reading.edge()) {
            line.append(",edge");
        }
        if (reading.filled()) {
            line.append(reading.edge() ? " filled" : ",filled");
        }
        if (alwaysFlags && !reading.edge() && !reading.filled()) {
            line.append(',');
        }
        return line.toString().getBytes(StandardCharsets.UTF_8);
    }

    private void append(double value) {
        line.append(',').append(NumberParser.format(value));
    }
}
