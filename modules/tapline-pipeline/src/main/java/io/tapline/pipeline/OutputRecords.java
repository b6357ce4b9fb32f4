package io.tapline.pipeline;

/** The kind of record that the sink writes, which the job file sets as {@code sink.records}. */
public enum OutputRecords {
    SAMPLES,
    BLOCKS,
    /** The source's own messages, with filtered values. */
    MESSAGES
}
