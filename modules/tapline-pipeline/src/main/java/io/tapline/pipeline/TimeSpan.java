package io.tapline.pipeline;

import io.tapline.signal.Reading;
import io.tapline.signal.SampleBlock;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The stamps from {@code fromNanos} up to, but without, {@code untilNanos}. */
public record TimeSpan(long fromNanos, long untilNanos) implements Serializable {
    public static final TimeSpan ALL = new TimeSpan(Long.MIN_VALUE, Long.MAX_VALUE);

    /** Returns the part of the reading that is stamped within the span, or null if there is none. */
    @SuppressWarnings("unchecked") // A part of a block is a block.
    public <T extends Reading> @Nullable T partOf(T reading) {
        if (reading instanceof SampleBlock block) {
            int from = firstAtOrAfter(block, fromNanos);
            int to = firstAtOrAfter(block, untilNanos);
            return from >= to
                    ? null
                    : to - from == block.values().length ? reading : (T) BlockCutter.part(block, from, to);
        }
        return reading.timeNanos() >= fromNanos && reading.timeNanos() < untilNanos ? reading : null;
    }

    private static int firstAtOrAfter(SampleBlock block, long nanos) {
        int low = 0;
        int high = block.values().length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (BlockCutter.stamp(block, middle) < nanos) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
