package io.tapline.messages.syntax;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.messages.Message;
import io.tapline.messages.registry.ForeignFraming;
import io.tapline.messages.registry.RegistrySettings;
import io.tapline.messages.registry.SchemaCache;
import io.tapline.messages.registry.SchemaIdHeader;
import io.tapline.signal.Origin;
import io.tapline.text.Text;
import java.util.List;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Avro records of any schema. Each is read with the schema that wrote it, so schemas may change within a topic. */
public final class AvroSyntax {
    private AvroSyntax() {}

    /** Bare records of the schema with this text. */
    public static MessageSyntax of(String schemaText) {
        List<String> texts = List.of(schemaText);
        try {
            parse(texts);
        } catch (BadRecordException e) {
            throw new InvalidInputException(e.detail());
        }
        return () -> {
            Schema schema = parser().parse(schemaText);
            return new AvroCursor(message -> 0, (bytes, message) -> schema);
        };
    }

    /** Records behind a header, whose schemas the registry has. */
    public static MessageSyntax of(RegistrySettings registry) {
        return () -> {
            SchemaCache<Schema> schemas = new SchemaCache<>(registry, "AVRO", AvroSyntax::parse);
            return new AvroCursor(
                    message -> SchemaIdHeader.LENGTH, (bytes, message) -> lookUp(schemas, bytes, message));
        };
    }

    /** Records of {@code block.avsc}, in any of its framings. */
    public static MessageSyntax ofBlocks() {
        return () -> new AvroCursor(BlockSchema::headerLength, (bytes, message) -> BlockSchema.SCHEMA);
    }

    private static Schema lookUp(SchemaCache<Schema> schemas, byte[] bytes, Message message) throws BadRecordException {
        Origin origin = message.origin();
        try {
            return schemas.get(SchemaIdHeader.schemaId(bytes), origin == null ? null : origin.source());
        } catch (BadRecordException e) {
            throw ForeignFraming.explain(e, message.headers());
        }
    }

    /** The last text is the schema, and may refer to those before it. */
    private static Schema parse(List<String> texts) throws BadRecordException {
        try {
            Schema.Parser parser = parser();
            texts.subList(0, texts.size() - 1).forEach(parser::parse);
            return parser.parse(texts.get(texts.size() - 1));
        } catch (RuntimeException e) {
            // Avro reports a bad schema with exceptions of many kinds.
            String why = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
            throw new BadRecordException("not a valid Avro schema: "
                    + Text.printable(why.lines().findFirst().orElse("")));
        }
    }

    /** Other languages' writers allow names and defaults that Java's does not, and reading needs neither. */
    private static Schema.Parser parser() {
        return new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    }
}
