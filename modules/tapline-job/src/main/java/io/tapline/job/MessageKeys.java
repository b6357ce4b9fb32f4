package io.tapline.job;

import io.tapline.formats.lines.TextEncoding;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.MessageLayout;
import io.tapline.messages.TimeOffset;
import io.tapline.messages.syntax.AvroSyntax;
import io.tapline.messages.syntax.MessageSyntax;
import io.tapline.messages.syntax.ProtobufSyntax;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a {@code source} that say how its messages are spelled. */
final class MessageKeys {
    /** Those that only a Kafka source has. */
    static final List<String> SCHEMA_KEYS = List.of("registry", "schema", "descriptor", "message");

    private static final List<String> FORMATS = List.of("json", "csv", "avro", "influx", "protobuf");

    private MessageKeys() {}

    static MessageFormat read(YamlSection keys, FieldPaths fields) {
        String format = format(keys);
        refuseOthersKeys(keys, format);
        Optional<MessageSyntax> own =
                switch (format) {
                    case "avro" -> avro(keys);
                    case "protobuf" -> Optional.of(protobuf(keys));
                    default -> Optional.empty();
                };
        return build(keys, format, own, fields);
    }

    /** The same, with JSON in place of a binary format. */
    static MessageFormat asText(YamlSection keys, FieldPaths fields) {
        String format = format(keys);
        return build(keys, format.matches("avro|protobuf") ? "json" : format, Optional.empty(), fields);
    }

    private static String format(YamlSection keys) {
        return keys.optional("format").map(value -> value.oneOf(FORMATS)).orElse("json");
    }

    private static MessageFormat build(
            YamlSection keys, String format, Optional<MessageSyntax> own, FieldPaths fields) {
        TimeUnit unit = keys.optional("time-unit")
                .map(value -> value.parse(NumericTimes::unit))
                .orElse(format.equals("influx") ? TimeUnit.NANOSECONDS : TimeUnit.MILLISECONDS);
        MessageFormat messages = keys.placeOf("fields").blame(() -> {
            if (format.equals("influx")) {
                return MessageFormat.of(MessageLayout.influx(fields), unit);
            }
            return own.map(syntax -> MessageFormat.of(new MessageLayout(syntax, fields), unit))
                    .orElseGet(() -> new MessageFormat(Kind.valueOf(format.toUpperCase(Locale.ROOT)), unit, fields));
        });
        return messages.withZone(zone(keys));
    }

    /** Reads the source's {@code fields}. */
    static FieldPaths fields(YamlSection source) {
        Optional<YamlValue> place = source.optional("fields");
        if (place.flatMap(fields -> fields.section().optional("time-offset")).isEmpty()) {
            source.refuse(List.of("time-offset-unit"), "this key needs fields.time-offset");
        }
        TimeUnit offsetUnit = source.optional("time-offset-unit")
                .map(value -> value.parse(NumericTimes::unit))
                .orElse(null);
        return place.map(fields -> fields(fields, offsetUnit)).orElse(FieldPaths.DEFAULT);
    }

    private static FieldPaths fields(YamlValue place, @Nullable TimeUnit offsetUnit) {
        YamlSection keys = place.section().allowOnly("sensor", "time", "time-offset", "values", "quality", "good");
        List<String> sensor = keys.optional("sensor")
                .map(value -> value.isEmptyList() ? List.<String>of() : value.texts())
                .orElse(null);
        String time = keys.optional("time").map(YamlValue::text).orElse(null);
        TimeOffset offset = keys.optional("time-offset")
                .map(path -> new TimeOffset(path.text(), offsetUnit))
                .orElse(null);
        List<String> values = keys.optional("values").map(YamlValue::texts).orElse(List.of());
        String quality = keys.optional("quality").map(YamlValue::text).orElse(null);
        List<String> good = keys.optional("good")
                // An error field may be empty when all is well, so a list may hold empty text.
                .map(value -> value.isList()
                        ? value.items().stream().map(YamlValue::anyText).toList()
                        : value.texts())
                .orElse(List.of());
        return place.blame(() -> new FieldPaths(sensor, time, offset, values, quality, good));
    }

    static @Nullable ZoneId zone(YamlSection keys) {
        return keys.optional("time-zone")
                .map(value -> value.parse(DateParser::zone))
                .orElse(null);
    }

    private static void refuseOthersKeys(YamlSection keys, String format) {
        if (!format.equals("protobuf")) {
            keys.refuse(List.of("descriptor", "message"), "this key is for format protobuf, not " + format);
        }
        if (!format.equals("avro")) {
            keys.refuse(List.of("schema"), "this key is for format avro, not " + format);
            keys.optional("registry").ifPresent(registry -> {
                RegistryKeys.read(registry.section());
                registry.warn("format " + format + " does not ask the registry; only avro needs it");
            });
        }
    }

    private static Optional<MessageSyntax> avro(YamlSection keys) {
        Optional<YamlValue> registry = keys.optional("registry");
        if (registry.isPresent()) {
            keys.refuse(List.of("schema"), "give 'registry' for messages with a header, or 'schema' for bare ones");
            return Optional.of(AvroSyntax.of(RegistryKeys.read(registry.get().section())));
        }
        return keys.optional("schema").map(file -> {
            String text = TextEncoding.decode(file.fileContent());
            return file.blame(() -> AvroSyntax.of(text));
        });
    }

    private static MessageSyntax protobuf(YamlSection keys) {
        YamlValue file = keys.required("descriptor", "a file that protoc --include_imports --descriptor_set_out wrote");
        byte[] descriptor = file.fileContent();
        List<String> names = file.blame(() -> ProtobufSyntax.messagesIn(descriptor));
        return keys.required("message", "the messages' type, such as " + names.get(0))
                .parse(name -> ProtobufSyntax.of(descriptor, name));
    }
}
