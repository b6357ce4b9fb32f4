package io.tapline.kafka.source;

/** What to do when the saved offsets are not those of the topic that now has the name. */
public enum IfReplaced {
    STOP,
    /** Reads the new topic from its oldest message. */
    EARLIEST,
    /** Keeps the offsets, for a copy that has the same. */
    CONTINUE
}
