package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.SampleBuffer;
import io.tapline.messages.Message;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Moves through a message of any format once, one value at a time. Whatever a visitor does not enter is skipped.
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
        /** A field of the schema that this message does not set. */
        UNSET,
        BYTES,
        /** A part that cannot be read, in a message whose other parts can. Its text describes the fault. */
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

    /**
     * Visits {@code bytes}, which came in {@code message}. The message's topic and headers can help to find the schema.
     */
    default void read(byte[] bytes, Message message, Visitor visitor) throws BadRecordException {
        read(bytes, message.kafkaMillis(), visitor);
    }

    /** Whether a message is shown as a list of lines. A path's first {@code *} then stands for each line, and is not the user's. */
    default boolean listsLines() {
        return false;
    }

    Kind kind();

    /** Visits the members of the current object or array. */
    void forEach(Visitor visitor) throws IOException, BadRecordException;

    /**
     * Adds as many of the current array's first numbers to {@code samples} as this cursor can read faster in bulk.
     * {@link #forEach} then visits the other members, and counts them from 0.
     */
    default void takeLeadingNumbers(SampleBuffer samples) throws IOException, BadRecordException {}

    /** The value as text; of an object or array, its opening bracket. */
    String text() throws IOException, BadRecordException;

    /** The value of a {@link Kind#NUMBER}. */
    double number() throws IOException;

    /** Whether a {@link Kind#NUMBER} has an integer type and fits a long. */
    boolean isWhole() throws IOException;

    /** The value of a number that {@link #isWhole}, or an {@link Kind#INSTANT} in nanoseconds since 1970. */
    long whole() throws IOException;

    /** Where the current finite number or boolean is in the message's bytes, or null if it cannot be replaced. */
    @Nullable
    ValueSpan span() throws IOException;
}
