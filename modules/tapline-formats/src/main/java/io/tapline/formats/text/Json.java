package io.tapline.formats.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.text.Text;
import java.io.IOException;

/** Jackson's configuration for all of Tapline, and the helpers that every reader of JSON needs. */
public final class Json {
    /** Parsers take NaN and Infinity as Python writes them; generators put nothing between records. */
    public static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(RecordLimits.DEPTH)
                    .maxNumberLength(RecordLimits.NUMBER_CHARS)
                    .build())
            .build()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature())
            .setRootValueSeparator(null);

    private Json() {}

    /** Moves to the start of the record's object. */
    public static void enterRecord(JsonParser parser) throws IOException, BadRecordException {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
            throw new BadRecordException("not a JSON object");
        }
    }

    /** Checks that nothing follows the record's object. */
    public static void leaveRecord(JsonParser parser) throws IOException, BadRecordException {
        if (parser.nextToken() != null) {
            throw moreFollows();
        }
    }

    /** The error for text that follows a record. */
    public static BadRecordException moreFollows() {
        return new BadRecordException("more text follows the JSON object");
    }

    /** The current token as a sample: a number, a number in a string, or null for NaN. */
    public static double sample(JsonParser parser) throws IOException, BadRecordException {
        return switch (parser.currentToken()) {
            case VALUE_NUMBER_FLOAT, VALUE_NUMBER_INT -> parser.getDoubleValue();
            case VALUE_NULL -> Double.NaN;
            case VALUE_STRING -> NumberParser.parse(parser.getText());
            default ->
                throw new BadRecordException(
                        "a value must be a number, but starts with " + Text.quoted(parser.getText()));
        };
    }

    /** Rewords a parser's failure without its class names. */
    public static BadRecordException fault(IOException failure) {
        String message = String.valueOf(
                failure instanceof JsonProcessingException json ? json.getOriginalMessage() : failure.getMessage());
        if (failure instanceof StreamConstraintsException) {
            return message.contains("nesting depth")
                    ? RecordLimits.beyond(RecordLimits.DEPTH, "levels of JSON nesting")
                    : new BadRecordException("beyond a limit: " + message.replaceAll(", from `.*`", ""));
        }
        if (failure instanceof JsonEOFException) {
            return new BadRecordException("not valid JSON: it ends too early");
        }
        return new BadRecordException("not valid JSON: "
                + Text.printable(message.replaceFirst("(?s)( \\(for \\w+ starting|: enable `).*", "")));
    }
}
