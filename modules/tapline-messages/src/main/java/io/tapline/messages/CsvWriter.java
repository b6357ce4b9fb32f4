package io.tapline.messages;

import io.tapline.formats.text.Csv;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.util.concurrent.TimeUnit;

/** Writes the sensor, the time, the values, and a last cell of flags when there are any. */
final class CsvWriter {
    private final TimeUnit timeUnit;
    private final boolean alwaysFlags;
    private final TextBuffer line = new TextBuffer();

    /** With {@code alwaysFlags}, a reading that has no flags ends in an empty cell. */
    CsvWriter(TimeUnit timeUnit, boolean alwaysFlags) {
        this.alwaysFlags = alwaysFlags;
        this.timeUnit = timeUnit;
    }

    byte[] write(Reading reading) {
        line.clear();
        line.writeText(Csv.cell(reading.sensor()));
        line.write(',');
        line.writeTime(reading.timeNanos(), timeUnit);
        if (reading instanceof SampleBlock block) {
            for (double value : block.values()) {
                append(value);
            }
        } else {
            append(((Sample) reading).value());
        }
        if (reading.edge()) {
            line.writeText(",edge");
        }
        if (reading.filled()) {
            line.writeText(reading.edge() ? " filled" : ",filled");
        }
        if (alwaysFlags && !reading.edge() && !reading.filled()) {
            line.write(',');
        }
        return line.toBytes();
    }

    private void append(double value) {
        line.write(',');
        line.writeDouble(value);
    }
}
