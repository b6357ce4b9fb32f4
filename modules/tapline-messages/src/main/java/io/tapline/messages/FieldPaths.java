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
 * The {@code fields} setting, which says where a message has its sensor, time and values. Each is a path such as
 * {@code data.accel.0} or {@code values.*.v}, or in CSV a position from 1.
 *
 * @param sensorParts the fields that make up the sensor's name; null for the format's default
 * @param time the time's field; null for the format's default
 * @param timeOffset the field that is added to the time, if there is one
 * @param values the value fields; empty for the format's default. With several, sensors are named {@code sensor/field}.
 * @param quality the field that says whether a reading is good, if there is one
 * @param good the values of {@code quality} that mark a good reading
 */
public record FieldPaths(
        @Nullable List<String> sensorParts,
        @Nullable String time,
        @Nullable TimeOffset timeOffset,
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

    /** Uses the format's default for every field. */
    public static final FieldPaths DEFAULT = new FieldPaths(null, null, List.of());

    /** Checks that no field is blank or named twice, and that Kafka's metadata is used only where it is allowed. */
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
        for (String field : all(parts, time, timeOffset, values, quality)) {
            boolean empty = field.isBlank() || field.equals(HEADER);
            if (empty || !seen.add(field)) {
                throw new InvalidInputException(
                        "fields: " + Text.quoted(field) + (empty ? " is empty" : " is named twice"));
            }
            checkPlace(field, parts.contains(field), field.equals(time), values.contains(field));
        }
    }

    /** For a time that is in one field. */
    public FieldPaths(
            @Nullable List<String> sensorParts,
            @Nullable String time,
            List<String> values,
            @Nullable String quality,
            List<String> good) {
        this(sensorParts, time, null, values, quality, good);
    }

    /** For one sensor field, or null for the format's default, and no quality field. */
    public FieldPaths(@Nullable String sensor, @Nullable String time, List<String> values) {
        this(sensor == null ? null : List.of(sensor), time, values, null, List.of());
    }

    /** Whether a field refers to Kafka's metadata: the key, topic, timestamp or a header. */
    public static boolean isFromKafka(String field) {
        return field.equals(KEY) || field.equals(TOPIC) || field.equals(TIMESTAMP) || field.startsWith(HEADER);
    }

    /** The sensor's field, if there is exactly one. */
    public @Nullable String sensor() {
        return sensorParts != null && sensorParts.size() == 1 ? sensorParts.get(0) : null;
    }

    /** Whether a field comes from Kafka, which a file cannot give. */
    public boolean needsKafka() {
        return all().stream().anyMatch(FieldPaths::isFromKafka);
    }

    /** Every path that is given. */
    public List<String> all() {
        return all(Objects.requireNonNullElse(sensorParts, List.of()), time, timeOffset, values, quality);
    }

    private static List<String> all(
            List<String> sensor,
            @Nullable String time,
            @Nullable TimeOffset offset,
            List<String> values,
            @Nullable String quality) {
        List<String> all = new ArrayList<>(sensor);
        Stream.ofNullable(time).forEach(all::add);
        Stream.ofNullable(offset).map(TimeOffset::path).forEach(all::add);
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
