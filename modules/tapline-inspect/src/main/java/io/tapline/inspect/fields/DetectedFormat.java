package io.tapline.inspect.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.NumberParser;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.MessageLayout;
import io.tapline.messages.registry.ForeignFraming;
import io.tapline.messages.registry.SchemaIdHeader;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.messages.syntax.MessageOutline;
import io.tapline.messages.syntax.MessageOutline.Leaf;
import io.tapline.messages.syntax.MessageSyntax;
import io.tapline.messages.syntax.Utf8;
import io.tapline.text.Text;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A message format that the sample may be in.
 *
 * @param word its name as the {@code format} of a job's source
 * @param syntax null for Tapline's own Avro, whose fields are fixed
 */
public record DetectedFormat(String word, @Nullable MessageSyntax syntax) {
    public static final DetectedFormat JSON = new DetectedFormat("json", MessageSyntax.json());
    static final DetectedFormat INFLUX = new DetectedFormat("influx", MessageSyntax.influx());
    static final DetectedFormat CSV = new DetectedFormat("csv", MessageSyntax.csv(new int[0], false));
    static final DetectedFormat BLOCKS = new DetectedFormat("avro", null);

    /** The formats that need no schema. The strictest comes first, because almost any text is valid CSV. */
    public static final List<DetectedFormat> PLAIN = List.of(JSON, INFLUX, BLOCKS, CSV);

    private static final int TRIED = 200;
    private static final int LEAVES = 1000;
    private static final int SHOWN_BYTES = 24;

    /** Returns the first candidate that can read more than half of the messages. */
    public static DetectedFormat of(SampledMessages messages, List<DetectedFormat> candidates) {
        List<Message> all =
                messages.stream().filter(message -> message.value() != null).toList();
        if (all.isEmpty()) {
            throw new InvalidInputException("no message has a value: all are tombstones");
        }
        int count = Math.min(TRIED, all.size());
        List<Message> tried = IntStream.range(0, count)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
                .toList();
        return candidates.stream()
                .filter(detected -> detected.readsMost(messages, tried))
                .findFirst()
                .orElseThrow(() -> candidates.size() == 1
                        ? candidates.get(0).notThisFormat(tried.get(count / 2))
                        : unknown(bytesOf(tried.get(count / 2))));
    }

    /** Whether a message is a line of cells, whose keys never name sensors. */
    boolean isLine() {
        return equals(CSV) || equals(INFLUX);
    }

    MessageFormat format(FieldPaths fields, TimeUnit unit) {
        if (syntax == null || equals(CSV)) {
            return new MessageFormat(syntax == null ? Kind.AVRO : Kind.CSV, unit, fields);
        }
        return MessageFormat.of(
                equals(INFLUX) ? MessageLayout.influx(fields) : new MessageLayout(syntax, fields), unit);
    }

    private boolean readsMost(SampledMessages messages, List<Message> tried) {
        if (syntax == null) {
            var readings = messages.decode(format(FieldPaths.DEFAULT, TimeUnit.NANOSECONDS), TRIED);
            return readings.samples() > 0 && 2 * readings.rejects() < readings.messages();
        }
        MessageCursor cursor = syntax.newCursor();
        return 2
                        * tried.stream()
                                .filter(message -> faultIn(message, cursor) == null)
                                .count()
                > tried.size();
    }

    private @Nullable String faultIn(Message message, MessageCursor cursor) {
        try {
            List<Leaf> leaves = MessageOutline.of(cursor, bytesOf(message), message, LEAVES);
            if (equals(CSV)
                    && (!isText(bytesOf(message)) || leaves.stream().noneMatch(cell -> isNumber(cell.text())))) {
                return "no cell holds a number";
            }
            boolean broken =
                    !leaves.isEmpty() && leaves.stream().allMatch(leaf -> leaf.kind() == MessageCursor.Kind.BROKEN);
            return broken ? leaves.get(0).text() : null;
        } catch (BadRecordException e) {
            return e.detail();
        }
    }

    private InvalidInputException notThisFormat(Message message) {
        String fault = syntax == null ? null : faultIn(message, syntax.newCursor());
        return new InvalidInputException("most messages cannot be read as " + word
                + (fault == null ? "" : " (" + fault + ")") + "; one is " + shown(bytesOf(message)));
    }

    private static InvalidInputException unknown(byte[] message) {
        String protobuf = "--descriptor FILE and --message NAME for Protobuf";
        if (SchemaIdHeader.starts(message)) {
            return new InvalidInputException("the messages have a schema registry's header, with the schema id "
                    + ByteBuffer.wrap(message).getInt(1) + "; give --registry URL for Avro, or " + protobuf);
        }
        if (isText(message)) {
            return new InvalidInputException("the messages are not JSON, CSV or line protocol; one is " + shown(message)
                    + "; --input-format FORMAT says where that format fails");
        }
        BadRecordException binary = new BadRecordException("the messages are binary; one is " + shown(message));
        return new InvalidInputException(
                ForeignFraming.explain(binary, message).detail() + "; give --schema FILE for Avro, or " + protobuf);
    }

    private static byte[] bytesOf(Message message) {
        return Objects.requireNonNull(message.value());
    }

    private static String shown(byte[] message) {
        return isText(message)
                ? Text.quoted(new String(message, UTF_8))
                : HexFormat.ofDelimiter(" ").formatHex(message, 0, Math.min(message.length, SHOWN_BYTES))
                        + (message.length > SHOWN_BYTES ? " ..." : "");
    }

    private static boolean isNumber(String cell) {
        return NumberParser.isPlain(cell.strip());
    }

    static boolean isText(byte[] bytes) {
        try {
            return Utf8.text(bytes, "message").chars().noneMatch(c -> c < ' ' && !Character.isWhitespace(c));
        } catch (BadRecordException e) {
            return false;
        }
    }
}
