package io.tapline.kafka.source;

/** What the source does when a topic was deleted and created again, so that the saved offsets are another topic's. */
public enum IfReplaced {
    /** Stops the job with an error that names the other choices. */
    STOP,
    /** Reads the new topic from its oldest message. */
    EARLIEST,
    /** Keeps the saved offsets, which suits a copy of the topic that has the same offsets. */
    CONTINUE
}
