package io.tapline.messages;

import io.tapline.formats.text.NumberParser;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Writes a sample as one line of InfluxDB line protocol, with its time in nanoseconds. */
public final class InfluxWriter {
    private static final Pattern SPECIAL_IN_TAG = Pattern.compile("[,= ]");

    /** The protocol has no escape for a control character, and its readers disagree on a backslash in these places. */
    private static final Pattern UNWRITABLE = Pattern.compile("\\p{Cntrl}|\\\\([,= \\\\]|$)");

    private final String prefix;
    private final StringBuilder line = new StringBuilder();
    private String sensor = "";
    private String series = "";

    InfluxWriter(String measurement) {
        prefix = measurement.replaceAll("[, ]", "\\\\$0") + ",sensor=";
    }

    /** Whether the text can be a measurement or a tag's value. */
    public static boolean canSpell(String name) {
        return !name.isEmpty() && !UNWRITABLE.matcher(name).find();
    }

    /** The sample's name must pass {@link #canSpell}, and its value must be finite. */
    byte[] write(Reading reading) {
        if (!reading.sensor().equals(sensor)) {
            sensor = reading.sensor();
            series = prefix + SPECIAL_IN_TAG.matcher(sensor).replaceAll("\\\\$0");
        }
        line.setLength(0);
        line.append(series).append(" value=").append(NumberParser.format(((Sample) reading).value()));
        line.append(reading.edge() ? ",edge=true" : "").append(reading.filled() ? ",filled=true" : "");
        return line.append(' ').append(reading.timeNanos()).toString().getBytes(StandardCharsets.UTF_8);
    }
}
