package io.tapline.messages;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a message keeps its parts: paths such as {@code data.accel.0} or {@code values.*.v}, or positions from 1 in CSV.
 *
 * @param sensorParts the fields that make the sensor's name; null for the format's own
 * @param time the time's field; null for the format's own
 * @param values the value fields; empty for the format's own. Several give sensors named {@code sensor/field}.
 * @param quality the field that says whether a reading is good, if there is one
 * @param good the qualities of a good reading
 */
public record FieldPaths(
        @Nullable List<String> sensorParts,
        @Nullable String time,
        List<String> values,
        @Nullable String quality,
        List<String> good)
        implements Serializable {
    /** As a part of the sensor: the Kafka message's key. */
    public static final String KEY = "$key";

    /** As a part of the sensor: the message's topic. */
    public static final String TOPIC = "$topic";

    /** As the time: the Kafka message's timestamp. */
    public static final String TIMESTAMP = "$timestamp";

    /** Before a name, as a part of the sensor, the time or the quality: the Kafka header of that name. */
    public static final String HEADER = "$header.";

    /** The format's own fields. */
    public static final FieldPaths DEFAULT = new FieldPaths(null, null, List.of());

    /** Checks that each field is named, only once, and where it can stand. */
    public FieldPaths {
        sensorParts = sensorParts == null ? null : List.copyOf(sensorParts);
        values = List.copyOf(values);
        good = List.copyOf(good);
        if ((quality == null) != good.isEmpty()) {
            throw new InvalidInputException(
                    "fields: give 'quality' and 'good' together, as in quality: q, good: [192]");
        }
        List<String> parts = Objects.requireNonNullElse(sensorParts, List.of());
        Set<String> seen = new HashSet<>();
        for (String field : all(parts, time, values, quality)) {
            boolean empty = field.isBlank() || field.equals(HEADER);
            if (empty || !seen.add(field)) {
                throw new InvalidInputException(
                        "fields: " + Text.quoted(field) + (empty ? " is empty" : " is named twice"));
            }
            checkPlace(field, parts.contains(field), field.equals(time), values.contains(field));
        }
    }

    /** Fields with one sensor field, or for null the format's own, and no quality. */
    public FieldPaths(@Nullable String sensor, @Nullable String time, List<String> values) {
        this(sensor == null ? null : List.of(sensor), time, values, null, List.of());
    }

    /** Whether a field names what Kafka keeps beside the message. */
    public static boolean isFromKafka(String field) {
        return field.equals(KEY) || field.equals(TOPIC) || field.equals(TIMESTAMP) || field.startsWith(HEADER);
    }

    /** The sensor's field, if there is exactly one. */
    public @Nullable String sensor() {
        return sensorParts != null && sensorParts.size() == 1 ? sensorParts.get(0) : null;
    }

    /** Whether a field comes from Kafka, which a file cannot give. */
    public boolean needsKafka() {
        return all(Objects.requireNonNullElse(sensorParts, List.of()), time, values, quality).stream()
                .anyMatch(FieldPaths::isFromKafka);
    }

    static List<String> all(List<String> sensor, @Nullable String time, List<String> values, @Nullable String quality) {
        List<String> all = new ArrayList<>(sensor);
        Stream.ofNullable(time).forEach(all::add);
        all.addAll(values);
        Stream.ofNullable(quality).forEach(all::add);
        return all;
    }

    private static void checkPlace(String field, boolean isSensor, boolean isTime, boolean isValue) {
        if (((field.equals(KEY) || field.equals(TOPIC)) && !isSensor) || (field.equals(TIMESTAMP) && !isTime)) {
            throw new InvalidInputException("fields: " + KEY + " and " + TOPIC + " can only be the sensor, and "
                    + TIMESTAMP + " only the time");
        }
        if (field.startsWith(HEADER) && isValue) {
            throw new InvalidInputException(
                    "fields: a header can be the sensor, the time or the quality, but no value");
        }
    }
}
