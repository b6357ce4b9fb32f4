package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.BooleanWords;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.formats.text.SampleBuffer;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.messages.rewrite.ValueSpan;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.messages.syntax.Utf8;
import io.tapline.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads the value at the end of a path as a sensor, time, quality or sample, according to the path's role. An
 * unsuitable value becomes a {@link PathMatch.Fault}.
 */
final class LeafReader {
    private final PathTree paths;
    private final TimeUnit timeUnit;
    private final boolean recordsSpans;
    private final SampleBuffer buffer = new SampleBuffer();

    /** Why the current array cannot be read as a block, or null if it can so far. */
    private @Nullable PathMatch blockFailure;

    LeafReader(PathTree paths, TimeUnit timeUnit, boolean recordsSpans) {
        this.recordsSpans = recordsSpans;
        this.paths = paths;
        this.timeUnit = timeUnit;
    }

    /** Starts a new message. */
    void reset() {
        buffer.reset();
    }

    /** Returns null for a field that counts as absent. It throws only if the whole message must be rejected. */
    @Nullable
    PathMatch read(MessageCursor cursor, FieldPath path, MatchedElement in) throws IOException, BadRecordException {
        Kind kind = cursor.kind();
        if (kind == Kind.ARRAY && path.role() == FieldPath.Role.VALUE) {
            return block(cursor, path);
        }
        try {
            if (path.role() == FieldPath.Role.VALUE) {
                if (isSkipped(cursor, path)) {
                    return PathMatch.Mark.NOTHING;
                }
                double value = sample(cursor);
                return new PathMatch.Single(value, span(cursor, value));
            }
            if (kind == Kind.UNSET || (kind == Kind.NULL && path.role().isOptional())) {
                return null;
            }
            return label(cursor, path, in);
        } catch (BadRecordException e) {
            return new PathMatch.Fault(e.detail());
        }
    }

    /** Reads a path that refers to Kafka's metadata: the key, timestamp, topic or a header. */
    static @Nullable PathMatch read(Message message, FieldPath path) {
        try {
            return switch (path.text()) {
                case FieldPaths.KEY ->
                    message.key() == null
                            ? new PathMatch.Fault("the message has no key to name its sensor")
                            : new PathMatch.Word(Utf8.text(message.key(), "key"));
                case FieldPaths.TIMESTAMP ->
                    message.kafkaMillis() < 0
                            ? new PathMatch.Fault("the message has no Kafka timestamp")
                            : new PathMatch.Stamp(NumericTimes.nanos(message.kafkaMillis(), TimeUnit.MILLISECONDS));
                case FieldPaths.TOPIC ->
                    message.origin() == null
                            ? null
                            : new PathMatch.Word(message.origin().source());
                default -> {
                    byte[] header = message.headers().last(path.text().substring(FieldPaths.HEADER.length()));
                    yield header == null ? null : new PathMatch.Word(Utf8.text(header, "header"));
                }
            };
        } catch (BadRecordException e) {
            return new PathMatch.Fault(e.detail());
        }
    }

    private PathMatch label(MessageCursor cursor, FieldPath path, MatchedElement in)
            throws IOException, BadRecordException {
        Kind kind = cursor.kind();
        if (path.role() == FieldPath.Role.TIME && kind == Kind.INSTANT) {
            return new PathMatch.Stamp(cursor.whole());
        }
        if (path.role() == FieldPath.Role.TIME && kind == Kind.NUMBER && cursor.isWhole()) {
            return new PathMatch.Stamp(NumericTimes.nanos(cursor.whole(), timeUnit));
        }
        if (kind == Kind.TEXT
                || kind == Kind.NUMBER
                || (kind == Kind.BOOLEAN && path.role() == FieldPath.Role.QUALITY)) {
            return new PathMatch.Word(cursor.text());
        }
        return new PathMatch.Fault("the field " + paths.show(path, in) + " must be text or a number");
    }

    /**
     * A wildcard also matches values that are not measurements, and those are skipped without a fault. A number in
     * quotes counts as a measurement only if the path names its field after the wildcard.
     */
    private static boolean isSkipped(MessageCursor cursor, FieldPath path) throws IOException, BadRecordException {
        if (path.scope().isRoot()) {
            return false;
        }
        boolean isNamed = cursor.listsLines() && path.scope().prefix.equals(FieldPath.STAR) && !path.endsInStar();
        return switch (cursor.kind()) {
            case NUMBER, NULL, BROKEN -> false;
            case TEXT ->
                path.endsInStar()
                        || !(NumberParser.isPlain(cursor.text().trim())
                                || (isNamed && BooleanWords.matches(cursor.text())));
            case OBJECT, ARRAY -> path.endsInStar();
            case BOOLEAN -> !isNamed;
            case INSTANT, UNSET, BYTES -> true;
        };
    }

    private static double sample(MessageCursor cursor) throws IOException, BadRecordException {
        return switch (cursor.kind()) {
            case NUMBER -> cursor.number();
            case NULL, UNSET -> Double.NaN;
            case TEXT, BOOLEAN -> {
                String text = cursor.text();
                yield BooleanWords.matches(text) ? BooleanWords.valueOf(text) : NumberParser.parse(text);
            }
            case BROKEN -> throw new BadRecordException(cursor.text());
            default ->
                throw new BadRecordException("a value must be a number, but starts with " + Text.quoted(cursor.text()));
        };
    }

    private @Nullable ValueSpan span(MessageCursor cursor, double value) throws IOException, BadRecordException {
        ValueSpan span = recordsSpans && Double.isFinite(value) ? cursor.span() : null;
        boolean isBoolean = span != null && cursor.kind() != Kind.NUMBER && BooleanWords.matches(cursor.text());
        return span != null && isBoolean ? span.asBoolean(cursor.text()) : span;
    }

    private PathMatch block(MessageCursor cursor, FieldPath path) throws IOException, BadRecordException {
        blockFailure = null;
        List<@Nullable ValueSpan> spans = new ArrayList<>();
        if (!recordsSpans) {
            cursor.takeLeadingNumbers(buffer);
        }
        int taken = buffer.size();
        cursor.forEach((key, index) -> {
            RecordLimits.checkSamples(taken + index + 1L);
            if (blockFailure == null) {
                double value = element(cursor, path, taken + index);
                buffer.add(value);
                if (recordsSpans) {
                    spans.add(span(cursor, value));
                }
            }
        });
        double[] block = buffer.take();
        if (blockFailure != null) {
            return blockFailure;
        }
        return block.length == 0 && path.endsInStar() ? PathMatch.Mark.NOTHING : new PathMatch.Block(block, spans);
    }

    /** Reads one element of an array. The whole array is skipped if its first element would be. */
    private double element(MessageCursor cursor, FieldPath path, int index) throws IOException {
        try {
            if (index > 0 || !isSkipped(cursor, path)) {
                return sample(cursor);
            }
            blockFailure = PathMatch.Mark.NOTHING;
        } catch (BadRecordException e) {
            blockFailure = new PathMatch.Fault(e.detail());
        }
        return Double.NaN;
    }
}
