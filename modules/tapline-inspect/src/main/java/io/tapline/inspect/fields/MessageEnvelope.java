package io.tapline.inspect.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.formats.text.NumericTimes;
import io.tapline.job.StandaloneSource;
import io.tapline.messages.FieldPaths;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A standard shape of messages, as {@code envelopes.yaml} lists them.
 *
 * @param marks the paths by which it is recognized
 * @param fields the paths that the standard fixes; the others are inferred
 * @param timeUnit null if the standard leaves it open
 * @param payload the objects that hold the user's own fields
 * @param unreadable paths whose meaning no job can follow
 */
public record MessageEnvelope(
        String name,
        List<String> marks,
        FieldPaths fields,
        @Nullable TimeUnit timeUnit,
        List<String> payload,
        List<String> unreadable) {
    /** In the order in which they are tried. */
    public static final List<MessageEnvelope> KNOWN = load("envelopes.yaml");

    /** Stands for messages in no known envelope, all of whose fields are the user's own. */
    static final MessageEnvelope NONE =
            new MessageEnvelope("", List.of(), FieldPaths.DEFAULT, null, List.of(""), List.of());

    static MessageEnvelope of(List<Field> fields) {
        return KNOWN.stream()
                .filter(envelope -> envelope.marks.stream()
                        .allMatch(mark -> fields.stream().anyMatch(field -> field.isAt(mark) || field.isWithin(mark))))
                .findFirst()
                .orElse(NONE);
    }

    /** Whether the field may get a role. The rest of an envelope is of no use to a job. */
    boolean offers(Field field) {
        String path = field.path();
        return payload.stream().anyMatch(object -> object.isEmpty() || field.isWithin(object))
                || FieldPaths.isFromKafka(path)
                || fields.all().stream().anyMatch(field::isAt);
    }

    private static List<MessageEnvelope> load(String resource) {
        try (InputStream in = Objects.requireNonNull(MessageEnvelope.class.getResourceAsStream(resource))) {
            return new YamlFile(Path.of(resource), Map.of())
                    .root(new String(in.readAllBytes(), UTF_8)).items().stream()
                            .map(item -> read(item.section()))
                            .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static MessageEnvelope read(YamlSection keys) {
        keys.allowOnly("name", "marks", "fields", "time-unit", "time-offset-unit", "payload", "unreadable");
        Function<String, List<String>> paths =
                key -> keys.optional(key).map(YamlValue::texts).orElse(List.of());
        return new MessageEnvelope(
                keys.required("name", "the standard").text(),
                paths.apply("marks"),
                StandaloneSource.fields(keys),
                keys.optional("time-unit")
                        .map(unit -> unit.parse(NumericTimes::unit))
                        .orElse(null),
                paths.apply("payload"),
                paths.apply("unreadable"));
    }
}
