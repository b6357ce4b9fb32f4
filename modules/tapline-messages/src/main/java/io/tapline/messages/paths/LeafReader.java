package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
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

/** Reads the value at a path's end as its role asks. A value that will not do becomes a {@link PathMatch.Fault}. */
final class LeafReader {
    private final PathTree paths;
    private final TimeUnit timeUnit;
    private final boolean findsHoles;
    private final SampleBuffer buffer = new SampleBuffer();

    /** What keeps the array at hand from being a block. */
    private @Nullable PathMatch spoiled;

    LeafReader(PathTree paths, TimeUnit timeUnit, boolean findsHoles) {
        this.findsHoles = findsHoles;
        this.paths = paths;
        this.timeUnit = timeUnit;
    }

    /** Starts a new message. */
    void reset() {
        buffer.reset();
    }

    /** Null for a field that counts as absent. It throws only for the message as a whole. */
    @Nullable
    PathMatch read(MessageCursor cursor, FieldPath path, MatchedElement in) throws IOException, BadRecordException {
        Kind kind = cursor.kind();
        if (kind == Kind.ARRAY && path.role() == FieldPath.Role.VALUE) {
            return block(cursor, path);
        }
        try {
            if (path.role() == FieldPath.Role.VALUE) {
                if (isPassedOver(cursor, path)) {
                    return PathMatch.Mark.NOTHING;
                }
                double value = sample(cursor);
                return new PathMatch.Single(value, hole(cursor, value));
            }
            if (kind == Kind.UNSET || (kind == Kind.NULL && path.role() == FieldPath.Role.QUALITY)) {
                return null;
            }
            return label(cursor, path, in);
        } catch (BadRecordException e) {
            return new PathMatch.Fault(e.detail());
        }
    }

    /** What Kafka keeps beside the message. */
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

    /** A star finds more than measurements. Where the path goes on to name the field, digits in quotes still count. */
    private static boolean isPassedOver(MessageCursor cursor, FieldPath path) throws IOException, BadRecordException {
        if (path.scope().isRoot()) {
            return false;
        }
        return switch (cursor.kind()) {
            case NUMBER, NULL, BROKEN -> false;
            case TEXT ->
                path.endsInStar() || !NumberParser.isPlain(cursor.text().trim());
            case OBJECT, ARRAY -> path.endsInStar();
            case BOOLEAN, INSTANT, UNSET, BYTES -> true;
        };
    }

    private static double sample(MessageCursor cursor) throws IOException, BadRecordException {
        return switch (cursor.kind()) {
            case NUMBER -> cursor.number();
            case NULL, UNSET -> Double.NaN;
            case TEXT -> NumberParser.parse(cursor.text());
            case BROKEN -> throw new BadRecordException(cursor.text());
            default ->
                throw new BadRecordException("a value must be a number, but starts with " + Text.quoted(cursor.text()));
        };
    }

    private @Nullable ValueSpan hole(MessageCursor cursor, double value) throws IOException {
        return findsHoles && Double.isFinite(value) ? cursor.hole() : null;
    }

    private PathMatch block(MessageCursor cursor, FieldPath path) throws IOException, BadRecordException {
        spoiled = null;
        List<@Nullable ValueSpan> holes = new ArrayList<>();
        cursor.forEach((key, index) -> {
            RecordLimits.checkSamples(index + 1L);
            if (spoiled == null) {
                double value = element(cursor, path, index);
                buffer.add(value);
                if (findsHoles) {
                    holes.add(hole(cursor, value));
                }
            }
        });
        double[] block = buffer.take();
        if (spoiled != null) {
            return spoiled;
        }
        return block.length == 0 && path.endsInStar() ? PathMatch.Mark.NOTHING : new PathMatch.Block(block, holes);
    }

    /** An array is passed over if its first element would be. */
    private double element(MessageCursor cursor, FieldPath path, int index) throws IOException {
        try {
            if (index > 0 || !isPassedOver(cursor, path)) {
                return sample(cursor);
            }
            spoiled = PathMatch.Mark.NOTHING;
        } catch (BadRecordException e) {
            spoiled = new PathMatch.Fault(e.detail());
        }
        return Double.NaN;
    }
}
