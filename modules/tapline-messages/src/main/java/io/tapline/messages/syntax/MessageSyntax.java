package io.tapline.messages.syntax;

import java.io.Serializable;

/** A message format, with any schema that is needed to read it. Each task creates its own cursor from it. */
public interface MessageSyntax extends Serializable {
    /** A cursor for one thread. */
    MessageCursor newCursor();

    default boolean isText() {
        return false;
    }

    /** A syntax whose messages people can read. */
    interface OfText extends MessageSyntax {
        @Override
        default boolean isText() {
            return true;
        }
    }

    /** One object or array, bare or behind a registry's header. */
    static MessageSyntax json() {
        return (OfText) JsonCursor::new;
    }

    /**
     * Line protocol, as an array with an object for each line: {@code measurement}, {@code tags}, {@code series} (both
     * of them as one name), {@code fields} and {@code time}.
     */
    static MessageSyntax influx() {
        return (OfText) InfluxCursor::new;
    }

    /**
     * One line of CSV, as an object with the keys {@code 1}, {@code 2} and so on.
     *
     * @param needed the positions that a line must have
     * @param restIsValues shows all cells after the needed ones under the key {@code values}
     */
    static MessageSyntax csv(int[] needed, boolean restIsValues) {
        return (OfText) () -> new CsvCursor(needed, restIsValues);
    }
}
