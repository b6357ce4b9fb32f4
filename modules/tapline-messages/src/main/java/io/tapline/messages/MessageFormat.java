package io.tapline.messages;

import io.tapline.design.InvalidInputException;
import io.tapline.messages.paths.PathDecoder;
import io.tapline.messages.paths.PathTree;
import io.tapline.messages.paths.WholeMessageReader;
import io.tapline.messages.syntax.AvroSyntax;
import io.tapline.messages.syntax.MessageSyntax;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Describes how readings are encoded as messages. Each task makes its own decoder and encoder from it.
 *
 * <pre>{@code
 * Decoder decoder = MessageFormat.of(MessageFormat.Kind.JSON, TimeUnit.MILLISECONDS).newDecoder();
 * }</pre>
 *
 * @param kind the syntax of output
 * @param timeUnit the unit of numeric times; those of {@code block.avsc} are always nanoseconds
 * @param layout how input is read; null for {@code block.avsc}. Output always has the default fields.
 * @param zone the time zone of dates that name none; null for UTC
 */
public record MessageFormat(
        Kind kind,
        TimeUnit timeUnit,
        @Nullable MessageLayout layout,
        @Nullable ZoneId zone) implements Serializable {
    /** A syntax that Tapline both reads and writes. */
    public enum Kind {
        /** One object. */
        JSON,
        /** One line: sensor, time, then the values. */
        CSV,
        /** One binary record of {@code block.avsc}. It can hold any byte, so it cannot be a line of a file. */
        AVRO
    }

    /** Checks that the paths fit together. */
    public MessageFormat {
        if (layout != null) {
            PathTree.check(layout.fields());
        }
    }

    /** For input and output in the same syntax. {@code fields} says where the input has its sensor, time and values. */
    public MessageFormat(Kind kind, TimeUnit timeUnit, FieldPaths fields) {
        this(kind, timeUnit, layout(kind, fields), null);
    }

    /** A format with the default fields. */
    public static MessageFormat of(Kind kind, TimeUnit timeUnit) {
        return new MessageFormat(kind, timeUnit, FieldPaths.DEFAULT);
    }

    /** Input in a syntax that Tapline does not write, so that output is JSON. */
    public static MessageFormat of(MessageLayout layout, TimeUnit timeUnit) {
        return new MessageFormat(Kind.JSON, timeUnit, layout, null);
    }

    public MessageFormat withZone(@Nullable ZoneId other) {
        return new MessageFormat(kind, timeUnit, layout, other);
    }

    /** A decoder for one thread, which logs its warnings. */
    public Decoder newDecoder() {
        return newDecoder(LoggerFactory.getLogger(Decoder.class)::warn);
    }

    /** A decoder for one thread. */
    public Decoder newDecoder(Consumer<String> warn) {
        if (layout == null) {
            return new AvroDecoder();
        }
        return new PathDecoder(layout.fields(), layout.syntax().newCursor(), timeUnit, zone, warn);
    }

    /** Whether input is text, which a file or a terminal can take. */
    public boolean readsText() {
        return layout != null && layout.syntax().isText();
    }

    /**
     * Throws unless each message has one sensor and one time, which is needed to emit it whole with filtered values.
     */
    public void checkWhole() {
        if (layout != null) {
            WholeMessageReader.check(layout);
        }
    }

    /** A reader for one thread, for messages that are emitted whole with filtered values. */
    public WholeMessageReader newReader() {
        Consumer<String> warn = LoggerFactory.getLogger(Decoder.class)::warn;
        if (layout == null) {
            MessageLayout blocks =
                    new MessageLayout(AvroSyntax.ofBlocks(), new FieldPaths("sensor", "timeNanos", List.of("values")));
            return new WholeMessageReader(blocks, TimeUnit.NANOSECONDS, zone, warn);
        }
        return new WholeMessageReader(layout, timeUnit, zone, warn);
    }

    /** The format of output that is written as this input is. */
    public OutputFormat output() {
        return OutputFormat.of(OutputFormat.Syntax.valueOf(kind.name()), timeUnit);
    }

    /** An encoder for one thread. */
    public Encoder newEncoder() {
        return output().newEncoder();
    }

    private static @Nullable MessageLayout layout(Kind kind, FieldPaths fields) {
        if (kind == Kind.AVRO && !fields.equals(FieldPaths.DEFAULT)) {
            throw new InvalidInputException("fields cannot be used with format avro, whose schema is fixed"
                    + " unless 'registry' or 'schema' gives your own");
        }
        return switch (kind) {
            case JSON -> new MessageLayout(MessageSyntax.json(), fields);
            case CSV -> MessageLayout.csv(fields);
            case AVRO -> null;
        };
    }
}
