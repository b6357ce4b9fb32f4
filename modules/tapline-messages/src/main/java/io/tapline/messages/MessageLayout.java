package io.tapline.messages;

import io.tapline.design.InvalidInputException;
import io.tapline.messages.syntax.MessageSyntax;
import io.tapline.text.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * How input messages are read: their syntax, and the paths to their sensor, time and values.
 *
 * @param inLines whether each line of a message could be a message by itself, as in InfluxDB line protocol
 */
public record MessageLayout(MessageSyntax syntax, FieldPaths fields, boolean inLines) implements Serializable {
    public MessageLayout(MessageSyntax syntax, FieldPaths fields) {
        this(syntax, fields, false);
    }

    /** For InfluxDB line protocol. Paths are relative to a line, and by default each numeric field is a sensor. */
    public static MessageLayout influx(FieldPaths given) {
        List<String> sensor = Objects.requireNonNullElse(given.sensorParts(), List.of("series"));
        List<String> values = given.values().isEmpty() ? List.of("fields.*") : given.values();
        TimeOffset offset = given.timeOffset();
        return new MessageLayout(
                MessageSyntax.influx(),
                new FieldPaths(
                        sensor.stream().map(MessageLayout::inEachLine).toList(),
                        inEachLine(Objects.requireNonNullElse(given.time(), "time")),
                        offset == null ? null : new TimeOffset(inEachLine(offset.path()), offset.unit()),
                        values.stream().map(MessageLayout::inEachLine).toList(),
                        given.quality() == null ? null : inEachLine(given.quality()),
                        given.good()),
                true);
    }

    /** By default {@code sensor,time,value}, where further values make a block. */
    static MessageLayout csv(FieldPaths given) {
        List<String> sensor = Objects.requireNonNullElse(given.sensorParts(), List.of("1"));
        String time = Objects.requireNonNullElse(given.time(), sensor.contains("1") ? "2" : "1");
        FieldPaths fields =
                new FieldPaths(sensor, time, given.timeOffset(), given.values(), given.quality(), given.good());
        return new MessageLayout(
                MessageSyntax.csv(positions(fields), given.values().isEmpty()), fields);
    }

    private static int[] positions(FieldPaths fields) {
        int[] positions = fields.all().stream()
                .filter(field -> !FieldPaths.isFromKafka(field))
                .mapToInt(MessageLayout::position)
                .toArray();
        if (Arrays.stream(positions).distinct().count() < positions.length) {
            throw new InvalidInputException(
                    "fields: two parts share a position; give sensor, time and values each its own");
        }
        return positions;
    }

    private static int position(String field) {
        if (!field.matches("[1-9]\\d{0,5}")) {
            throw new InvalidInputException(
                    "fields: a CSV message has no header, so " + Text.quoted(field) + " must be a position from 1");
        }
        return Integer.parseInt(field);
    }

    private static String inEachLine(String path) {
        return FieldPaths.isFromKafka(path) || path.startsWith("*.") ? path : "*." + path;
    }
}
