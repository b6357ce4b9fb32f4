package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.Message;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.messages.syntax.MessageOutline;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Warns, once, of the paths that match nothing in the first messages, and shows the paths that are there. */
final class UnmatchedPathWarning {
    private static final int FIRST_MESSAGES = 20;
    private static final int LEAVES_READ = 1000;
    private static final int PATHS_SHOWN = 40;

    /** A slow topic should not keep its user waiting. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final PathTree paths;
    private final MessageCursor cursor;
    private final Consumer<String> warn;
    private final List<FieldPath> waiting = new ArrayList<>();
    private final Set<String> there = new LinkedHashSet<>();
    private int messages;
    private long firstNanos;

    UnmatchedPathWarning(PathTree paths, MessageCursor cursor, Consumer<String> warn) {
        this.paths = paths;
        this.cursor = cursor;
        this.warn = warn;
        waiting.addAll(paths.inside);
        waiting.addAll(paths.outside);
    }

    /** Takes a message of sound syntax, with what the paths found in it. */
    void see(byte[] bytes, Message message, List<MatchedElement> elements) {
        if (waiting.isEmpty()) {
            return;
        }
        waiting.removeIf(path -> elements.stream().anyMatch(element -> matches(path, element)));
        if (messages++ == 0) {
            firstNanos = System.nanoTime();
        }
        if (!waiting.isEmpty()) {
            note(bytes, message);
        }
        if (messages == FIRST_MESSAGES || System.nanoTime() - firstNanos > PATIENCE_NANOS) {
            report();
        }
    }

    void report() {
        if (messages == 0 || waiting.isEmpty()) {
            return;
        }
        warn.accept("fields: nothing matches "
                + waiting.stream().map(path -> paths.show(path, null)).collect(Collectors.joining(", "))
                + " in the first " + (messages == 1 ? "message" : messages + " messages") + "; the paths there are "
                + (there.isEmpty() ? "none" : String.join(", ", there)));
        waiting.clear();
    }

    private void note(byte[] bytes, Message message) {
        try {
            for (MessageOutline.Leaf leaf : MessageOutline.of(cursor, bytes, message, LEAVES_READ)) {
                there.add(there.size() < PATHS_SHOWN ? Text.printable(leaf.path()) : "...");
            }
        } catch (BadRecordException e) {
            // The fault is in a part that no path enters.
            there.add("...");
        }
    }

    private static boolean matches(FieldPath path, MatchedElement element) {
        if (element.scope != path.scope()) {
            return false;
        }
        PathMatch found = element.slots[path.slot()];
        return found != null && found != PathMatch.Mark.NOTHING;
    }
}
