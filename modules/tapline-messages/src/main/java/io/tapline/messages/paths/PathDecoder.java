package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.Decoder;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.messages.syntax.MessageCursor;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a message of any format by the paths of {@code fields}. It first collects everything that the paths match,
 * since a sensor or time may come after its values, and then builds the readings.
 */
public final class PathDecoder extends Decoder {
    private final PathMatcher matcher;
    private final ReadingAssembler assembler;
    private final UnmatchedPathWarning unmatched;

    public PathDecoder(
            FieldPaths fields, MessageCursor cursor, TimeUnit timeUnit, @Nullable ZoneId zone, Consumer<String> warn) {
        PathTree paths = new PathTree(fields);
        matcher = new PathMatcher(paths, cursor, new LeafReader(paths, timeUnit, false), decoded::fault);
        assembler = new ReadingAssembler(paths, new LabelResolver(paths, timeUnit, zone), decoded);
        unmatched = new UnmatchedPathWarning(paths, cursor, warn);
    }

    @Override
    protected void read(byte[] value, Message message) throws BadRecordException {
        List<MatchedElement> elements = matcher.find(value, message);
        unmatched.see(value, message, elements);
        for (int i = 0; i < elements.size(); i++) {
            assembler.assemble(elements.get(i), message.kafkaMillis());
        }
    }

    @Override
    public void finish() {
        unmatched.report();
    }
}
