package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.Decoder;
import io.tapline.messages.Fields;
import io.tapline.messages.Message;
import io.tapline.messages.syntax.Cursor;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads any format by paths: first it finds what they match, since that comes in any order, then makes the readings. */
public final class PathDecoder extends Decoder {
    private final Finder finder;
    private final Assembler assembler;
    private final Unmatched unmatched;

    public PathDecoder(Fields fields, Cursor cursor, TimeUnit timeUnit, @Nullable ZoneId zone, Consumer<String> warn) {
        Paths paths = new Paths(fields);
        finder = new Finder(paths, cursor, new Values(paths, timeUnit, false), harvest::fault);
        assembler = new Assembler(paths, new Labels(paths, timeUnit, zone), harvest);
        unmatched = new Unmatched(paths, cursor, warn);
    }

    @Override
    protected void read(byte[] value, Message message) throws BadRecordException {
        List<Element> elements = finder.find(value, message);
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
