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

/** Warns once about paths that match nothing in the first messages, and lists the paths that those do have. */
final class UnmatchedPathWarning {
    private static final int FIRST_MESSAGES = 20;
    private static final int LEAVES_READ = 1000;
    private static final int PATHS_SHOWN = 40;

    /** On a slow topic, the warning is given after this time, even if fewer messages have been seen. */
    private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final PathTree paths;
    private final MessageCursor cursor;
    private final Consumer<String> warn;
    private final List<FieldPath> unmatched = new ArrayList<>();
    private final Set<String> pathsSeen = new LinkedHashSet<>();
    private int messages;
    private long firstNanos;

    UnmatchedPathWarning(PathTree paths, MessageCursor cursor, Consumer<String> warn) {
        this.paths = paths;
        this.cursor = cursor;
        this.warn = warn;
        unmatched.addAll(paths.messagePaths);
        unmatched.addAll(paths.kafkaPaths);
    }

    /** Takes a message with valid syntax, and what the paths matched in it. */
    void see(byte[] bytes, Message message, List<MatchedElement> elements) {
        if (unmatched.isEmpty()) {
            return;
        }
        unmatched.removeIf(path -> elements.stream().anyMatch(element -> matches(path, element)));
        if (messages++ == 0) {
            firstNanos = System.nanoTime();
        }
        if (!unmatched.isEmpty()) {
            collectPaths(bytes, message);
        }
        if (messages == FIRST_MESSAGES || System.nanoTime() - firstNanos > MAX_WAIT_NANOS) {
            report();
        }
    }

    void report() {
        if (messages == 0 || unmatched.isEmpty()) {
            return;
        }
        warn.accept("fields: nothing matches "
                + unmatched.stream().map(path -> paths.show(path, null)).collect(Collectors.joining(", "))
                + " in the first " + (messages == 1 ? "message" : messages + " messages") + "; the paths there are "
                + (pathsSeen.isEmpty() ? "none" : String.join(", ", pathsSeen))
                + (unmatched.stream().allMatch(path -> path.role().isOptional())
                        ? "; that is right for a status that is absent when good, or an offset that is absent when 0"
                        : ""));
        unmatched.clear();
    }

    private void collectPaths(byte[] bytes, Message message) {
        try {
            for (MessageOutline.Leaf leaf : MessageOutline.of(cursor, bytes, message, LEAVES_READ)) {
                pathsSeen.add(pathsSeen.size() < PATHS_SHOWN ? Text.printable(leaf.path()) : "...");
            }
        } catch (BadRecordException e) {
            // The fault is in a part that no path enters.
            pathsSeen.add("...");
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
