package io.tapline.signal.internal.output;

/**
 * Consecutive outputs with evenly spaced stamps and the same flags.
 *
 * @param origin a stamp
 * @param offset how many periods after {@code origin} the first output lies
 * @param from where the outputs begin among their batch's values
 */
public record OutputSpan(long origin, long offset, int from, int count, boolean edge, boolean filled) {}
