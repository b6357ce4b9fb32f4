package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.text.Text;
import java.util.SortedMap;
import java.util.TreeMap;

/** A measurement and its tags. {@code name} has them all, with the tags sorted: {@code fan,host=h1,site=b}. */
record InfluxSeries(String measurement, SortedMap<String, String> tags, String name) {
    static InfluxSeries of(InfluxLine line) throws BadRecordException {
        int at = line.find(',', ',', line.start, line.seriesEnd);
        String measurement = line.name(line.start, at);
        if (measurement.isEmpty()) {
            throw new BadRecordException("it has no measurement");
        }
        SortedMap<String, String> tags = new TreeMap<>();
        while (at < line.seriesEnd) {
            int start = at + 1;
            at = line.find(',', ',', start, line.seriesEnd);
            int equals = line.find('=', '=', start, at);
            if (equals == start || equals + 1 >= at) {
                throw new BadRecordException("the tag " + Text.quoted(line.name(start, at)) + " is not key=value");
            }
            String key = line.name(start, equals);
            if (tags.put(key, line.name(equals + 1, at)) != null) {
                throw new BadRecordException("the tag " + Text.quoted(key) + " is given twice");
            }
        }
        StringBuilder name = new StringBuilder(measurement);
        tags.forEach((key, value) -> name.append(',').append(key).append('=').append(value));
        return new InfluxSeries(measurement, tags, name.toString());
    }
}
