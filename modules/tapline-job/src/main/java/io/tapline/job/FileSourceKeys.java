package io.tapline.job;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.formats.ReadingFile;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.pipeline.file.FileInput;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.pipeline.file.FileSyntax;
import io.tapline.recordings.RecordingOptions;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;

/** Reads a {@code source} of type {@code file}. */
final class FileSourceKeys {
    private static final List<String> CSV_KEYS =
            List.of("sensor-name", "rate", "separator", "decimal", "date-order", "encoding", "skip", "header");

    static final List<String> KEYS =
            Stream.concat(Stream.of("path"), CSV_KEYS.stream()).toList();

    private FileSourceKeys() {}

    static FileInput read(YamlSection keys, FieldPaths fields) {
        YamlValue place = keys.required("path", "a file, or a folder of them");
        Path path = place.parse(text -> FilePaths.resolve(place.folder(), text));
        if (fields.needsKafka()) {
            throw keys.placeOf("fields").error("$topic, headers, $key and $timestamp need a kafka source");
        }
        Kind kind =
                keys.optional("format").map(value -> value.oneOf(Kind.class)).orElse(null);
        if (kind == Kind.AVRO) {
            throw keys.placeOf("format").error("avro is for Kafka messages; a file is json or csv");
        }
        if (kind == Kind.JSON) {
            keys.refuse(CSV_KEYS, "this key is for format csv, not json");
        }
        RecordingOptions recordings = recordingOptions(keys, fields);
        TimeUnit unit = Objects.requireNonNullElse(recordings.timeUnit(), TimeUnit.MILLISECONDS);
        FileSyntax syntax = new FileSyntax(
                kind,
                keys.placeOf("fields")
                        .blame(() -> new MessageFormat(Kind.JSON, unit, fields))
                        .withZone(MessageKeys.zone(keys)),
                recordings,
                keys.optional("sensor-name").map(YamlValue::text).orElse(ReadingFile.stem(path.getName())));
        try {
            return new FileInput(path, syntax, FileInput.describeFirstFile(path, syntax));
        } catch (InvalidInputException e) {
            throw place.error(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            // It may exist on the cluster only. An embedded run checks again before it starts.
            return new FileInput(path, syntax, null);
        }
    }

    private static RecordingOptions recordingOptions(YamlSection keys, FieldPaths fields) {
        Map<String, List<String>> words = keys.words(RecordingOptions.WORDS);
        if (fields.sensor() != null) {
            words.put("sensor", List.of(fields.sensor()));
        }
        if (fields.time() != null) {
            words.put("time", List.of(fields.time()));
        }
        Optional.ofNullable(fields.timeOffset()).ifPresent(offset -> words.put("time-offset", List.of(offset.path())));
        words.put("columns", fields.values());
        try {
            return RecordingOptions.parse(words);
        } catch (ParameterException e) {
            throw keys.placeOf(e.word()).error(String.valueOf(e.getMessage()));
        }
    }
}
