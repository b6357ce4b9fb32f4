package io.tapline.job;

import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Input;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;

/** Reads a source alone, for a job that is still being written. */
public final class StandaloneSource {
    private StandaloneSource() {}

    /** {@code text} is YAML with the key {@code source}, and stands for the content of {@code file}. */
    public static Input read(YamlFile file, String text) {
        return SourceSection.read(file.root(text).section().placeOf("source").section());
    }

    /**
     * How the source's messages are read from a file that has one on each line. Tools dump Avro and Protobuf as JSON.
     * No other key is read, so neither a login nor a schema is needed.
     */
    public static MessageFormat formatOfDump(YamlSection source) {
        return MessageKeys.asText(
                source, source.optional("fields").map(MessageKeys::fields).orElse(FieldPaths.DEFAULT));
    }
}
