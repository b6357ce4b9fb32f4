package io.tapline.job;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.kafka.KafkaInput;
import io.tapline.kafka.KafkaInput.Position;
import io.tapline.kafka.KafkaTopic;
import io.tapline.kafka.source.IfReplaced;
import io.tapline.kafka.source.Subscription;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.pipeline.Input;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.text.Text;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.jspecify.annotations.Nullable;

/** Reads the {@code source} section of a job file. */
final class SourceSection {
    private static final List<String> KAFKA_KEYS = Stream.concat(
                    Stream.of(
                            "servers",
                            "topic",
                            "topic-pattern",
                            "keyed",
                            "start",
                            "end",
                            "bounded",
                            "if-replaced",
                            "properties"),
                    MessageKeys.SCHEMA_KEYS.stream())
            .toList();

    private SourceSection() {}

    static Input read(YamlSection keys) {
        String type = keys.type(
                Map.of("kafka", KAFKA_KEYS, "file", FileSourceKeys.KEYS),
                List.of("format", "time-unit", "time-offset-unit", "time-zone", "fields"));
        FieldPaths fields = MessageKeys.fields(keys);
        return type.equals("kafka") ? kafka(keys, fields) : file(keys, fields);
    }

    private static Input file(YamlSection keys, FieldPaths fields) {
        Input files = FileSourceKeys.read(keys, fields);
        boolean severalParts = fields.sensorParts() != null && fields.sensor() == null;
        if (files.format().kind() == Kind.CSV && (severalParts || fields.quality() != null)) {
            throw keys.placeOf("fields").error("a CSV file takes one sensor column, and no quality");
        }
        return files;
    }

    private static Input kafka(YamlSection keys, FieldPaths fields) {
        MessageFormat format = MessageKeys.read(keys, fields);
        Subscription subscription = subscription(keys);
        String name = subscription.names().stream().findFirst().orElse("topic-pattern");
        return new KafkaInput(
                KafkaKeys.read(keys, ConsumerConfig.configDef(), name),
                subscription,
                format,
                keys.optional("start")
                        .map(value -> value.parse(text -> start(text, format)))
                        .orElseGet(() -> start("earliest", format)),
                end(keys, format),
                keys.optional("keyed").map(YamlValue::isTrue).orElse(true),
                keys.optional("if-replaced")
                        .map(value -> value.oneOf(IfReplaced.class))
                        .orElse(IfReplaced.STOP));
    }

    private static Subscription subscription(YamlSection keys) {
        Optional<YamlValue> pattern = keys.optional("topic-pattern");
        if (pattern.isPresent()) {
            keys.refuse(List.of("topic"), "give 'topic' or 'topic-pattern', not both");
            return Subscription.matching(pattern.get().parse(SourceSection::pattern));
        }
        YamlValue topic = keys.required("topic", "the topic's name");
        return Subscription.of((topic.isList() ? topic.items() : List.of(topic))
                .stream()
                        .map(name -> name.parse(KafkaTopic::checkName))
                        .distinct()
                        .toList());
    }

    private static Pattern pattern(String text) {
        try {
            return Pattern.compile(text);
        } catch (PatternSyntaxException e) {
            throw new InvalidInputException(
                    "must be a regular expression such as 'site-.*', but has a fault: "
                            + Text.printable(e.getDescription()),
                    e);
        }
    }

    private static Position start(String text, MessageFormat format) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "earliest" -> new Position("its start", OffsetsInitializer.earliest());
            case "latest" -> new Position("its latest offsets", OffsetsInitializer.latest());
            default -> at(nanos(text, format, "earliest, latest, or "));
        };
    }

    /** Returns null for a source that never ends. */
    private static @Nullable Position end(YamlSection keys, MessageFormat format) {
        Optional<Boolean> bounded = keys.optional("bounded").map(YamlValue::isTrue);
        YamlValue end = keys.optional("end").orElse(null);
        if (end == null) {
            return bounded.orElse(false) ? Position.PRESENT_END : null;
        }
        if (!bounded.orElse(true)) {
            throw end.error("a source with an end is bounded, so remove 'bounded: false'");
        }
        if (end.text().equalsIgnoreCase("latest")) {
            return Position.PRESENT_END;
        }
        long nanos = end.parse(text -> nanos(text, format, "latest, or "));
        if (keys.optional("start")
                .map(YamlValue::text)
                .filter(start -> !start.equalsIgnoreCase("earliest"))
                .filter(start -> start.equalsIgnoreCase("latest") || nanos(start, format, "") >= nanos)
                .isPresent()) {
            throw end.error("must be later than 'start'");
        }
        if (Instant.ofEpochSecond(0, nanos).isAfter(Instant.now())) {
            end.warn(
                    "this time is still to come; the job does not wait for it, but ends with what the topic holds at its first start");
        }
        return at(nanos);
    }

    /** The first message of each partition whose Kafka stamp is this time or later. */
    private static Position at(long nanos) {
        long millis = Math.max(0, TimeUnit.NANOSECONDS.toMillis(nanos));
        return new Position(Instant.ofEpochMilli(millis).toString(), OffsetsInitializer.timestamp(millis));
    }

    /** Reads a date, or a number in the source's unit. An error lists {@code alternatives} first. */
    static long nanos(String time, MessageFormat format, String alternatives) {
        try {
            return NumberParser.isPlain(time)
                    ? NumericTimes.nanos(time, format.timeUnit())
                    : new DateParser(null, format.zone()).nanos(time);
        } catch (BadRecordException e) {
            throw new InvalidInputException(
                    "must be " + alternatives + "a time such as 2024-03-01T12:00:00Z, but is " + Text.quoted(time)
                            + " (" + e.detail() + ")",
                    e);
        }
    }
}
