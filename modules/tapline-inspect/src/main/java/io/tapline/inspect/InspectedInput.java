package io.tapline.inspect;

import io.tapline.formats.text.NumericTimes;
import io.tapline.inspect.fields.DetectedFormat;
import io.tapline.inspect.fields.FieldFinder;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.fields.MessageFields;
import io.tapline.inspect.proposal.YamlWriter;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SampledReadings;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.TimeOffset;
import io.tapline.text.Text;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The sampled readings of a topic or a file, with what was detected about its format.
 *
 * @param source the {@code source} section of a job that reads this input
 * @param statedRateHz the rate that the messages give for their blocks
 * @param facts a description for the user, as lines of the form {@code name: value}
 * @param guesses choices that the sample could not prove, each naming the flag that overrides it
 */
public record InspectedInput(
        String name,
        Map<String, Object> source,
        SampledReadings readings,
        TimeUnit stampUnit,
        OptionalDouble statedRateHz,
        List<String> facts,
        List<String> guesses) {
    /** {@code location} has the source's keys that say where the messages are, such as the topic or the path. */
    static Stream<InspectedInput> candidates(
            String name,
            Map<String, Object> location,
            SampledMessages messages,
            DetectedFormat detected,
            FieldHints hints) {
        // The stream is lazy, since only one decoded sample fits into memory.
        return FieldFinder.candidates(messages, detected, hints).stream()
                .map(found -> of(name, location, messages, found));
    }

    private static InspectedInput of(
            String name, Map<String, Object> location, SampledMessages messages, MessageFields found) {
        SampledReadings readings = messages.decode(found.format());
        Map<String, Object> source = new LinkedHashMap<>(location);
        source.put("format", found.detected().word());
        source.put("time-unit", NumericTimes.symbol(found.timeUnit()));
        Optional.ofNullable(found.fields().timeOffset())
                .map(TimeOffset::unit)
                .ifPresent(unit -> source.put("time-offset-unit", NumericTimes.symbol(unit)));
        ZoneId zone = found.zone();
        if (zone != null) {
            source.put("time-zone", zone.getId());
        }
        Map<String, Object> fields = keysOf(found.fields());
        if (!fields.isEmpty()) {
            source.put("fields", fields);
        }
        List<String> facts = new ArrayList<>(List.of(
                "sample: " + messages.extent()
                        + (readings.isFull()
                                ? "; the samples of only " + Text.count(readings.messages()) + " of them fit (--memory)"
                                : ""),
                "format: " + found.detected().word()
                        + (found.envelope().isEmpty() ? "" : ", in the envelope of " + found.envelope()),
                "fields: " + (fields.isEmpty() ? "the format's own" : YamlWriter.flow(fields)),
                "time unit: " + NumericTimes.symbol(found.timeUnit())));
        String spread = readings.spreadSensor();
        if (spread != null) {
            source.put("keyed", false);
            facts.add("keyed: no, " + Text.quoted(spread) + " is spread over partitions");
        } else if (messages.fromKafka()) {
            facts.add("keyed: yes, each sensor stays in one partition");
        }
        return new InspectedInput(
                name, source, readings, found.timeUnit(), found.statedRateHz(), facts, found.guesses());
    }

    private static Map<String, Object> keysOf(FieldPaths fields) {
        Map<String, Object> keys = new LinkedHashMap<>();
        if (fields.sensorParts() != null) {
            keys.put("sensor", oneOrList(fields.sensorParts()));
        }
        if (fields.time() != null) {
            keys.put("time", fields.time());
        }
        Optional.ofNullable(fields.timeOffset()).ifPresent(offset -> keys.put("time-offset", offset.path()));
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
