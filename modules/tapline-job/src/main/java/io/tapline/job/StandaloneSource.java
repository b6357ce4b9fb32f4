package io.tapline.job;

import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Input;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;

/** Reads a {@code source} section without the rest of a job file, for {@code tapline inspect}. */
public final class StandaloneSource {
    private StandaloneSource() {}

    /** Reads {@code text}, which is YAML with the key {@code source}, as if it were the content of {@code file}. */
    public static Input read(YamlFile file, String text) {
        return SourceSection.read(file.root(text).section().placeOf("source").section());
    }

    /**
     * Returns the format of a dump of the source's messages, which is a file with one message on each line. Tools dump
     * Avro and Protobuf as JSON. No other key is read, so neither a login nor a schema is needed.
     */
    public static MessageFormat formatOfDump(YamlSection source) {
        return MessageKeys.asText(source, MessageKeys.fields(source));
    }

    /** Reads only the paths. */
    public static FieldPaths fields(YamlSection source) {
        return MessageKeys.fields(source);
    }
}
