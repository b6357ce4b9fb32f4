package io.tapline.inspect;

import io.tapline.formats.text.NumericTimes;
import io.tapline.inspect.fields.FieldFinder.Found;
import io.tapline.inspect.proposal.YamlWriter;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SampledReadings;
import io.tapline.messages.FieldPaths;
import io.tapline.text.Text;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A topic or a file, sampled and understood.
 *
 * @param source the keys of a job that reads it
 * @param facts what it is, as lines of the form {@code name: value}
 * @param doubts what was chosen without proof, each with the flag that settles it
 */
public record InspectedInput(
        String name,
        Map<String, Object> source,
        SampledReadings tracks,
        TimeUnit stampUnit,
        List<String> facts,
        List<String> doubts) {
    /** {@code place} has the source's keys that say where the messages are. */
    static InspectedInput of(String name, Map<String, Object> place, SampledMessages messages, Found found) {
        SampledReadings tracks = messages.decode(found.format());
        Map<String, Object> source = new LinkedHashMap<>(place);
        source.put("format", found.dialect().word());
        source.put("time-unit", NumericTimes.symbol(found.timeUnit()));
        ZoneId zone = found.format().zone();
        if (zone != null) {
            source.put("time-zone", zone.getId());
        }
        Map<String, Object> fields = keysOf(found.fields());
        if (!fields.isEmpty()) {
            source.put("fields", fields);
        }
        List<String> facts = new ArrayList<>(List.of(
                "sample: " + messages.extent()
                        + (tracks.isFull()
                                ? "; the samples of only " + Text.count(tracks.messages()) + " of them fit (--memory)"
                                : ""),
                "format: " + found.dialect().word(),
                "fields: " + (fields.isEmpty() ? "the format's own" : YamlWriter.flow(fields)),
                "time unit: " + NumericTimes.symbol(found.timeUnit())));
        String spread = tracks.spreadSensor();
        if (spread != null) {
            source.put("keyed", false);
            facts.add("keyed: no, " + Text.quoted(spread) + " is spread over partitions");
        } else if (messages.fromKafka()) {
            facts.add("keyed: yes, each sensor stays in one partition");
        }
        return new InspectedInput(name, source, tracks, found.timeUnit(), facts, found.doubts());
    }

    private static Map<String, Object> keysOf(FieldPaths fields) {
        Map<String, Object> keys = new LinkedHashMap<>();
        if (fields.sensorParts() != null) {
            keys.put("sensor", oneOrList(fields.sensorParts()));
        }
        if (fields.time() != null) {
            keys.put("time", fields.time());
        }
        if (!fields.values().isEmpty()) {
            keys.put("values", oneOrList(fields.values()));
        }
        if (fields.quality() != null) {
            keys.put("quality", fields.quality());
            keys.put("good", fields.good());
        }
        return keys;
    }

    static Object oneOrList(List<String> texts) {
        return texts.size() == 1 ? texts.get(0) : texts;
    }
}
