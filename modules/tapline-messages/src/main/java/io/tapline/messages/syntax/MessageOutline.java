package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.Message;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Lists the paths and values in a message, to help a user who does not know its structure yet. */
public final class MessageOutline {
    /**
     * One value that has no members.
     *
     * @param steps the keys that lead to it, with {@code *} for an array's element
     */
    public record Leaf(List<String> steps, MessageCursor.Kind kind, String text) {
        /** The path as it would be written in the {@code fields} setting. */
        public String path() {
            return String.join(".", steps);
        }
    }

    private final MessageCursor cursor;
    private final int most;
    private final List<String> steps = new ArrayList<>();
    private final List<Leaf> leaves = new ArrayList<>();

    private MessageOutline(MessageCursor cursor, int most) {
        this.cursor = cursor;
        this.most = most;
    }

    /**
     * Lists up to {@code most} leaves of {@code bytes}, which came in {@code message}, in the order in which they
     * occur.
     */
    public static List<Leaf> of(MessageCursor cursor, byte[] bytes, Message message, int most)
            throws BadRecordException {
        MessageOutline outline = new MessageOutline(cursor, most);
        cursor.read(bytes, message, (key, index) -> outline.add());
        return outline.leaves;
    }

    private void add() throws IOException, BadRecordException {
        if (leaves.size() == most) {
            return;
        }
        if (cursor.kind().hasMembers()) {
            cursor.forEach((key, index) -> {
                steps.add(key == null ? "*" : key);
                add();
                steps.remove(steps.size() - 1);
            });
            return;
        }
        try {
            leaves.add(new Leaf(List.copyOf(steps), cursor.kind(), cursor.text()));
        } catch (BadRecordException e) {
            leaves.add(new Leaf(List.copyOf(steps), MessageCursor.Kind.BROKEN, e.detail()));
        }
    }
}
