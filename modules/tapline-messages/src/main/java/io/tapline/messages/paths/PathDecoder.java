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

/** Reads any format by paths: first it finds what they match, since that comes in any order, then makes the readings. */
public final class PathDecoder extends Decoder {
    private final PathMatcher finder;
    private final ReadingAssembler assembler;
    private final UnmatchedPathWarning unmatched;

    public PathDecoder(
            FieldPaths fields, MessageCursor cursor, TimeUnit timeUnit, @Nullable ZoneId zone, Consumer<String> warn) {
        PathTree paths = new PathTree(fields);
        finder = new PathMatcher(paths, cursor, new LeafReader(paths, timeUnit, false), harvest::fault);
        assembler = new ReadingAssembler(paths, new LabelResolver(paths, timeUnit, zone), harvest);
        unmatched = new UnmatchedPathWarning(paths, cursor, warn);
    }

    @Override
    protected void read(byte[] value, Message message) throws BadRecordException {
        List<MatchedElement> elements = finder.find(value, message);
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
