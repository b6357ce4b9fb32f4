package io.tapline.pipeline;

/** What the sink gets. */
public enum OutputRecords {
    SAMPLES,
    BLOCKS,
    /** The source's own messages, with filtered values. */
    MESSAGES
}
