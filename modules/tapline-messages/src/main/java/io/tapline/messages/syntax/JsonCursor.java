package io.tapline.messages.syntax;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.JsonTokenId;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.Json;
import io.tapline.formats.text.SampleBuffer;
import io.tapline.messages.registry.SchemaIdHeader;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cursor over Jackson's token stream, so that nothing is built for the parts that no visitor enters. */
final class JsonCursor implements MessageCursor {
    private final ReusableJsonParser parsers = new ReusableJsonParser();
    private @Nullable JsonParser current;
    private byte[] bytes = {};

    @Override
    public void read(byte[] message, long kafkaMillis, Visitor visitor) throws BadRecordException {
        int start = hasHeader(message) ? SchemaIdHeader.LENGTH : 0;
        try {
            JsonParser parser = parsers.open(message, start);
            current = parser;
            bytes = message;
            if (parser.nextToken() == null || !kind().hasMembers()) {
                throw new BadRecordException("not a JSON object");
            }
            visitor.visit(null, 0);
            parser.skipChildren();
            parsers.close(parser);
        } catch (IOException e) {
            throw Json.fault(e);
        }
    }

    /**
     * Whether a registry header precedes the JSON. UTF-16 and UTF-32 can start with a zero too, but have more zeros
     * later.
     */
    private static boolean hasHeader(byte[] message) {
        return SchemaIdHeader.starts(message)
                && message.length > SchemaIdHeader.LENGTH + 1
                && "{[ \t\r\n".indexOf(message[SchemaIdHeader.LENGTH]) >= 0
                && message[SchemaIdHeader.LENGTH + 1] != 0;
    }

    @Override
    public Kind kind() {
        return switch (parser().currentTokenId()) {
            case JsonTokenId.ID_START_OBJECT -> Kind.OBJECT;
            case JsonTokenId.ID_START_ARRAY -> Kind.ARRAY;
            case JsonTokenId.ID_NUMBER_INT, JsonTokenId.ID_NUMBER_FLOAT -> Kind.NUMBER;
            case JsonTokenId.ID_STRING -> Kind.TEXT;
            case JsonTokenId.ID_TRUE, JsonTokenId.ID_FALSE -> Kind.BOOLEAN;
            default -> Kind.NULL;
        };
    }

    @Override
    public void forEach(Visitor visitor) throws IOException, BadRecordException {
        JsonParser parser = parser();
        int index = 0;
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                visitor.visit(key, index++);
                parser.skipChildren();
            }
        } else {
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                visitor.visit(null, index++);
                parser.skipChildren();
            }
        }
    }

    @Override
    public void takeLeadingNumbers(SampleBuffer samples) throws IOException, BadRecordException {
        parsers.readDecimals(parser(), samples);
    }

    @Override
    public String text() throws IOException {
        return parser().getText();
    }

    @Override
    public double number() throws IOException {
        return parser().getDoubleValue();
    }

    @Override
    public boolean isWhole() throws IOException {
        return parser().currentToken() == JsonToken.VALUE_NUMBER_INT
                && parser().getNumberType() != JsonParser.NumberType.BIG_INTEGER;
    }

    @Override
    public long whole() throws IOException {
        return parser().getLongValue();
    }

    @Override
    public ValueSpan span() throws IOException {
        int start = parsers.offsetOfToken(parser());
        if (kind() != Kind.TEXT) {
            return ValueSpan.text(start, start + parser().getTextLength());
        }
        // Digits may be escaped, but a number has no quote in it.
        int end = start + 1;
        while (bytes[end] != '"') {
            end++;
        }
        return ValueSpan.text(start + 1, end);
    }

    private JsonParser parser() {
        return Objects.requireNonNull(current);
    }
}
