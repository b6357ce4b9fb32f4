package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.messages.Message;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Moves through a message once, and stands on one value at a time. What a visitor does not enter is skipped.
 *
 * <pre>{@code
 * cursor.read(bytes, -1, (none, zero) -> cursor.forEach((key, index) -> print(key, cursor.kind(), cursor.text())));
 * }</pre>
 *
 * <p>A {@link BadRecordException} from {@link #text} or {@link #number} concerns that value alone. Every other
 * exception ends the message.
 */
public interface MessageCursor {
    /** What a value is, by its meaning. */
    enum Kind {
        OBJECT,
        ARRAY,
        NUMBER,
        TEXT,
        BOOLEAN,
        /** A time whose type gives its unit. */
        INSTANT,
        /** A null that may stand for a number. */
        NULL,
        /** A field of the schema that this message does without. */
        UNSET,
        BYTES,
        /** A part that cannot be read, in a message whose other parts can. Its text is the fault. */
        BROKEN;

        public boolean hasMembers() {
            return this == OBJECT || this == ARRAY;
        }
    }

    /** Is called with the cursor on a value. */
    interface Visitor {
        /** An object's member has a key; an array's has only its index. */
        void visit(@Nullable String key, int index) throws IOException, BadRecordException;
    }

    /**
     * Visits the message as a whole.
     *
     * @param kafkaMillis for a format in which the time of arrival stands in for a missing one; negative if unknown
     */
    void read(byte[] message, long kafkaMillis, Visitor visitor) throws BadRecordException;

    /** The same, for {@code bytes} that came in this message. Its topic and headers can bear on their schema. */
    default void read(byte[] bytes, Message message, Visitor visitor) throws BadRecordException {
        read(bytes, message.kafkaMillis(), visitor);
    }

    Kind kind();

    /** Visits the members of the object or array at hand. */
    void forEach(Visitor visitor) throws IOException, BadRecordException;

    /** The value as text; of an object or array, its opening bracket. */
    String text() throws IOException, BadRecordException;

    /** The value of a {@link Kind#NUMBER}. */
    double number() throws IOException;

    /** Whether a {@link Kind#NUMBER} has an integer type and fits a long. */
    boolean isWhole() throws IOException;

    /** The value of a number that {@link #isWhole}, or an {@link Kind#INSTANT} in nanoseconds since 1970. */
    long whole() throws IOException;

    /** Where the message spells the finite number at hand, as a number or as text; null if it has no place for it. */
    @Nullable
    ValueSpan hole() throws IOException;
}
